//! Prices against the same formulas in big fractions, worked out here without the library.

use fastrand::Rng;
use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{Signed, Zero};
use tariffc::{Contract, Date, IndexData, Lang};

fn fraction(numerator: i64, denominator: i64) -> BigRational {
    BigRational::new(numerator.into(), denominator.into())
}

fn half_away_from_zero(value: &BigRational, decimals: u32) -> BigRational {
    let scale = BigRational::from(BigInt::from(10).pow(decimals));
    ((value.abs() * &scale + fraction(1, 2)).floor() / scale) * value.signum()
}

/// A formula, and its value unless it divides by zero.
fn formula(rng: &mut Rng, depth: u32) -> (String, Option<BigRational>) {
    if depth == 0 {
        let (digits, decimals) = (if rng.u8(..30) == 0 { 0 } else { rng.i64(1..2_000_000) }, rng.u32(4..7));
        return (tariffc::Decimal::new(digits, decimals).to_string(), Some(fraction(digits, 10_i64.pow(decimals))));
    }
    let right_depth = rng.u32(..depth);
    let ((left, a), (right, b)) = (formula(rng, depth - 1), formula(rng, right_depth));
    let both = a.clone().zip(b);
    match rng.u8(..8) {
        0 => (format!("({left} + {right})"), both.map(|(a, b)| a + b)),
        1 => (format!("({left} - {right})"), both.map(|(a, b)| a - b)),
        2 | 3 => (format!("({left} * {right})"), both.map(|(a, b)| a * b)),
        4 | 5 => (format!("({left} / {right})"), both.filter(|(_, b)| !b.is_zero()).map(|(a, b)| a / b)),
        6 => (format!("max({left}, {right})"), both.map(|(a, b)| a.max(b))),
        _ => (format!("round({left}, 4)"), a.map(|a| half_away_from_zero(&a, 4))),
    }
}

fn price(formula: &str) -> Result<[BigRational; 2], tariffc::Error> {
    let text = format!("tariff \"Random\" {{ }}\nprice P: ct/kWh {{\nformula 1 EUR/MWh * {formula}\nround 2\n}}");
    let (contract, data) = (Contract::compile("random.tariff", &text).unwrap(), IndexData::default());
    let rate = contract.tariff(None, &data)?.price("P", Date::new(2026, 1, 1).unwrap())?.rates.remove(0);
    Ok([rate.net, rate.gross]
        .map(|amount| BigRational::new(amount.mantissa().into(), BigInt::from(10).pow(amount.scale()))))
}

fn expected(in_euros_per_mwh: &BigRational) -> [BigRational; 2] {
    let net = half_away_from_zero(&(in_euros_per_mwh / fraction(10, 1)), 2);
    [net.clone(), half_away_from_zero(&(net * fraction(119, 100)), 2)]
}

#[test]
fn random_formulas_equal_fraction_arithmetic() {
    let (mut rng, mut divisions_by_zero) = (Rng::with_seed(1), 0);
    for _ in 0..400 {
        match formula(&mut rng, 5) {
            (text, Some(value)) => assert_eq!(price(&text).unwrap(), expected(&value), "{text}"),
            (text, None) => {
                assert_eq!(price(&text).unwrap_err().findings()[0].code(), "division-by-zero", "{text}");
                divisions_by_zero += 1;
            }
        }
    }
    assert!(divisions_by_zero > 0);
}

/// Dividing and multiplying by the same endless fraction would throw any decimal arithmetic off a tie.
#[test]
fn exact_ties_round_away_from_zero() {
    let mut rng = Rng::with_seed(2);
    for _ in 0..200 {
        let (detour, Some(value)) = formula(&mut rng, 4) else { continue };
        if value.is_zero() {
            continue;
        }
        let tie = rng.i64(-5_000..5_000) * 10 + 5;
        let text = format!("({tie} / 100 / {detour} * {detour})");
        assert_eq!(price(&text).unwrap(), expected(&fraction(tie, 100)), "{text}");
    }
}

#[test]
fn overflow_is_an_error_at_its_place() {
    let error = price("(2 + 4000000000 * 4000000000)").unwrap_err();
    let finding = &error.findings()[0];
    assert_eq!((finding.code(), finding.line(), finding.column()), ("overflow", Some(3), Some(26)));
    assert!(finding.message(Lang::De).contains("zu groß"));
}

//! Charts as SVG. Each stands beside a table with the same figures, so other forms of a page leave it out.

use plotters::prelude::*;

use crate::base::calendar::{Date, Days};
use crate::base::number::{Figure, Number};
use crate::base::text::{Lang, Localize, Text, one_line};

pub struct Chart {
    pub caption: Text,
    pub shape: Shape,
}

pub enum Shape {
    Bars(Vec<Bar>),
    /// Values that each hold for a run of days.
    Steps(Vec<Curve>),
}

pub struct Bar {
    pub label: Text,
    pub shown: Text,
    pub from: Number,
    pub to: Number,
    pub tone: Tone,
}

#[derive(Clone, Copy)]
pub enum Tone {
    Main,
    Neutral,
    Warm,
    Cool,
}

pub struct Curve {
    pub label: Text,
    pub steps: Vec<(Days, Number)>,
}

const WIDTH: u32 = 500;
const LINE: u32 = 44;
/// Values are scaled to whole steps of this many, so that drawing needs no floats.
const GRID: i64 = 10_000;
const INK: RGBColor = RGBColor(0x1c, 0x25, 0x30);
const FAINT: RGBColor = RGBColor(0xd5, 0xdb, 0xe1);
const PALETTE: [RGBColor; 8] = [
    RGBColor(0x17, 0x4a, 0x7c),
    RGBColor(0xb8, 0x4a, 0x12),
    RGBColor(0x1a, 0x7a, 0x62),
    RGBColor(0x7b, 0x3f, 0x9e),
    RGBColor(0x8a, 0x6d, 0x00),
    RGBColor(0xb0, 0x2a, 0x5c),
    RGBColor(0x2a, 0x8f, 0xc4),
    RGBColor(0x55, 0x55, 0x55),
];

type Drawn = Result<(), Box<dyn std::error::Error>>;
type Area<'a> = DrawingArea<SVGBackend<'a>, plotters::coord::Shift>;

struct Scale {
    least: Number,
    span: Number,
}

impl Scale {
    fn over<'n>(values: impl Iterator<Item = &'n Number> + Clone) -> Scale {
        let least = values.clone().min().cloned().unwrap_or_default();
        Scale { span: values.max().map_or(Number::ZERO, |most| most - &least), least }
    }

    fn place(&self, value: &Number) -> i64 {
        ((value - &self.least) * Number::whole(GRID))
            .checked_div(&self.span)
            .and_then(|place| place.round(0).to_whole())
            .unwrap_or(GRID / 2)
    }
}

fn font() -> TextStyle<'static> {
    ("sans-serif", 18).into_font().color(&INK)
}

fn shortened(label: &Text, lang: Lang, most: usize) -> String {
    let label = one_line(label.get(lang));
    if label.chars().count() > most { label.chars().take(most - 1).chain(['…']).collect() } else { label }
}

fn draw_bars(area: &Area<'_>, bars: &[Bar], lang: Lang) -> Drawn {
    use plotters::style::text_anchor::{HPos, Pos, VPos};
    let scale = Scale::over(bars.iter().flat_map(|bar| [&bar.from, &bar.to]));
    for (row, bar) in area.split_evenly((bars.len(), 1)).iter().zip(bars) {
        row.draw_text(&shortened(&bar.label, lang, 46), &font(), (0, 4))?;
        row.draw_text(
            bar.shown.get(lang),
            &font().pos(Pos::new(HPos::Right, VPos::Top)),
            (WIDTH.cast_signed() - 1, 4),
        )?;
        let colour = match bar.tone {
            Tone::Main => RGBColor(0x17, 0x4a, 0x7c),
            Tone::Neutral => RGBColor(0x76, 0x82, 0x8f),
            Tone::Warm => RGBColor(0xb8, 0x4a, 0x12),
            Tone::Cool => RGBColor(0x1a, 0x7a, 0x62),
        };
        let (from, to) = (scale.place(&bar.from), scale.place(&bar.to));
        let (left, right) = (from.min(to).min(GRID - 40), from.max(to));
        let track = [
            Rectangle::new([(0, 0), (GRID, 1)], RGBColor(0xee, 0xf1, 0xf4).filled()),
            Rectangle::new([(left, 0), (right.max(left + 40), 1)], colour.filled()),
        ];
        ChartBuilder::on(row).margin_top(22).margin_bottom(7).build_cartesian_2d(0..GRID, 0..1)?.draw_series(track)?;
    }
    Ok(())
}

fn draw_steps(area: &Area<'_>, curves: &[Curve], lang: Lang) -> Drawn {
    let all = || curves.iter().flat_map(|curve| &curve.steps);
    let first = all().map(|(days, _)| days.first.serial()).min().unwrap_or_default();
    let last = all().map(|(days, _)| days.last.serial() + 1).max().unwrap_or_default();
    // In ten-thousandths, so that the axis gets round numbers.
    let height = |value: &Number| {
        (value * &Number::whole(GRID)).round(0).to_whole().unwrap_or_default().clamp(-(1 << 52), 1 << 52)
    };
    let (low, high) = (
        all().map(|(_, value)| height(value)).min().unwrap_or_default(),
        all().map(|(_, value)| height(value)).max().unwrap_or_default(),
    );
    let room = ((high - low) / 8).max(high.abs() / 200).max(10);
    let (plot, legend) = area.split_vertically(230);
    let mut starts: Vec<i64> = all().map(|(days, _)| days.first.serial()).collect();
    starts.sort_unstable();
    starts.dedup_by(|later, earlier| (*later - *earlier) * 9 < (last - first) * 2);
    let mut chart = ChartBuilder::on(&plot)
        .margin(8)
        .margin_right(40)
        .x_label_area_size(28)
        .y_label_area_size(62)
        .build_cartesian_2d((first..last).with_key_points(starts), low - room..high + room)?;
    let (day, amount) = (
        |serial: &i64| Date::from_serial(*serial).localize(lang),
        |height: &i64| Figure::natural(Number::ratio(*height, GRID), 0).localize(lang),
    );
    chart
        .configure_mesh()
        .y_labels(8)
        .max_light_lines(1)
        .light_line_style(FAINT)
        .bold_line_style(FAINT)
        .label_style(("sans-serif", 16).into_font().color(&INK))
        .x_label_formatter(&day)
        .y_label_formatter(&amount)
        .draw()?;
    for (row, (curve, colour)) in (0..).zip(curves.iter().zip(PALETTE.iter().cycle())) {
        // A gap in the data stays a gap in the line.
        for run in curve.steps.chunk_by(|(earlier, _), (later, _)| earlier.last.next() == later.first) {
            let points = run.iter().flat_map(|(days, value)| {
                [(days.first.serial(), height(value)), (days.last.serial() + 1, height(value))]
            });
            chart.draw_series(LineSeries::new(points, colour.stroke_width(3)))?;
        }
        legend.draw(&Rectangle::new([(70, row * 22 + 8), (94, row * 22 + 12)], colour.filled()))?;
        legend.draw_text(&shortened(&curve.label, lang, 48), &font(), (102, row * 22 + 4))?;
    }
    Ok(())
}

impl Chart {
    /// The charting crate escapes the labels.
    pub fn svg(&self, lang: Lang) -> Option<String> {
        let height = match &self.shape {
            Shape::Bars(bars) => u32::try_from(bars.len()).ok().filter(|count| (1..=60).contains(count))? * LINE,
            Shape::Steps(curves) => {
                u32::try_from(curves.len()).ok().filter(|count| (1..=60).contains(count))? * 22 + 234
            }
        };
        let mut svg = String::new();
        {
            let area = SVGBackend::with_string(&mut svg, (WIDTH, height)).into_drawing_area();
            match &self.shape {
                Shape::Bars(bars) => draw_bars(&area, bars, lang).ok()?,
                Shape::Steps(curves) => draw_steps(&area, curves, lang).ok()?,
            }
            area.present().ok()?;
        }
        Some(svg.replacen(" xmlns=\"http://www.w3.org/2000/svg\"", "", 1))
    }
}

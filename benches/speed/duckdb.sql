-- The bills of contracts/reutlingen-hagenweg.tariff for 2026, in exact decimals.
CREATE VIEW charged AS
SELECT
    id,
    round(consumption * 0.12105, 2) AS energy,
    round(consumption * 0.01018, 2) AS emission,
    greatest(capacity, 15) * 32.43 AS standing,
    if(capacity > 100, 1152.96, if(capacity > 50, 288.24, 108.09)) AS meter,
    (energy + emission + standing + meter)::DECIMAL(15, 2) AS net,
    round(net * 0.19, 2) AS vat,
    net + vat AS gross
FROM read_csv('list.csv', columns = { 'id': 'BIGINT', 'capacity': 'INTEGER', 'consumption': 'INTEGER' }, header = true);

COPY charged TO 'out.csv';

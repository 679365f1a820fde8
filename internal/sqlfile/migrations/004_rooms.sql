-- The one row of floor becomes one for each part of the line. Each takes from its copy what is its own.
INSERT INTO floor SELECT part.value, state FROM floor, json_each('["journal", "orders", "tables", "coldend"]') AS part;
DELETE FROM floor WHERE name = '';

-- An order's events name it, where they were found by how their text begins.
ALTER TABLE events ADD COLUMN order_id TEXT NOT NULL DEFAULT '';
UPDATE events SET order_id = substr(text, 1, instr(text, ', revision ') - 1)
WHERE kind IN ('order', 'duplicate') AND instr(text, ', revision ') > 0;
-- An id may hold those words itself.
UPDATE events SET order_id = odd.id FROM (SELECT id FROM orders WHERE instr(id, ', revision ') > 0) AS odd
WHERE kind IN ('order', 'duplicate') AND text BETWEEN odd.id || ', revision ' AND odd.id || ', revision :';
DROP INDEX events_of_orders;
CREATE INDEX events_of_orders ON events (order_id) WHERE order_id != '';

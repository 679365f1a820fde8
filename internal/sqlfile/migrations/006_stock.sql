ALTER TABLE orders ADD COLUMN uncut INTEGER NOT NULL DEFAULT 0;

-- What demand is learned from: the latest orders of each glass, imported or the line's own.
CREATE TABLE past_orders (
  id TEXT PRIMARY KEY,
  glass TEXT NOT NULL,
  width INTEGER NOT NULL,
  length INTEGER NOT NULL,
  quantity INTEGER NOT NULL,
  rotate INTEGER NOT NULL,
  came INTEGER NOT NULL,
  deadline INTEGER NOT NULL,
  cancelled INTEGER NOT NULL
);
CREATE INDEX past_orders_by_glass ON past_orders (glass, came, id);

-- Of a closed order only its last revision's time is known. A date is due at its end.
INSERT INTO past_orders
SELECT id, glass, width, length, quantity, rotate, coalesce(nullif(came, 0), changed),
  due + iif(due != 0 AND due % 86400000 = 0 AND NOT due_is_time, 86400000, 0), 0
FROM orders WHERE quantity > 0 AND changed != 0 ORDER BY changed DESC LIMIT 5000;

-- Midnight UTC stood for a date in every order so far, and an order's clock ran from its last revision.
ALTER TABLE orders ADD COLUMN priority INTEGER NOT NULL DEFAULT 0;
ALTER TABLE orders ADD COLUMN due_is_time INTEGER NOT NULL DEFAULT 0;
ALTER TABLE orders ADD COLUMN came INTEGER NOT NULL DEFAULT 0;
UPDATE orders SET came = changed WHERE cut < quantity;

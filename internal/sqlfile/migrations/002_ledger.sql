-- The ledger. What schema 1 holds stays as it is, and is the opening balance:
-- racks.count, orders.cut and shifts.tally go on as sums of the entries.

CREATE TABLE entries (
    id       INTEGER PRIMARY KEY,
    at       INTEGER NOT NULL,
    shift    INTEGER NOT NULL,
    kind     TEXT NOT NULL,
    who      TEXT NOT NULL,
    why      TEXT NOT NULL,
    glass    TEXT NOT NULL,
    at_table TEXT NOT NULL,
    pattern  TEXT NOT NULL,
    reverses INTEGER NOT NULL -- 0 for none
) STRICT;
CREATE INDEX counts_by_shift ON entries (shift) WHERE kind = 'counted';

CREATE TABLE moves (
    entry    INTEGER NOT NULL,
    number   INTEGER NOT NULL,
    source   TEXT NOT NULL,
    target   TEXT NOT NULL,
    order_id TEXT NOT NULL, -- '' unless they are panes
    width    INTEGER NOT NULL,
    length   INTEGER NOT NULL,
    racked   INTEGER NOT NULL, -- days from 1970; 0 unless they are remnants
    count    INTEGER NOT NULL,
    mm2      INTEGER NOT NULL, -- the area, rounded down
    rest     INTEGER NOT NULL, -- what that rounds off, in square steps
    PRIMARY KEY (entry, number)
) STRICT, WITHOUT ROWID;
CREATE INDEX moves_by_order ON moves (order_id, entry) WHERE order_id != '';

-- The part of racks.count that ages.
CREATE TABLE remnants (
    glass  TEXT NOT NULL,
    width  INTEGER NOT NULL,
    length INTEGER NOT NULL,
    racked INTEGER NOT NULL,
    count  INTEGER NOT NULL,
    PRIMARY KEY (glass, width, length, racked)
) STRICT, WITHOUT ROWID;

-- Schema 1 has no ages. A size that the line was never set to cut ages from today.
INSERT INTO remnants
SELECT glass, width, length, unixepoch() / 86400, count FROM racks
WHERE (glass, width, length) NOT IN (
    SELECT plans.glass, size.value ->> 'Width', size.value ->> 'Length'
    FROM plans, json_each(plans.sizes) AS size WHERE size.type = 'object'
);

CREATE TABLE piles (
    order_id TEXT PRIMARY KEY,
    moved    INTEGER NOT NULL, -- when they last changed
    state    TEXT NOT NULL
) STRICT, WITHOUT ROWID;

CREATE TABLE figures (
    shift INTEGER PRIMARY KEY,
    state TEXT NOT NULL
) STRICT;

-- What each table can undo.
CREATE TABLE steps (
    at_table TEXT PRIMARY KEY,
    state    TEXT NOT NULL
) STRICT;

-- How each order was sent.
CREATE TABLE origins (
    order_id     TEXT PRIMARY KEY,
    rotate_unset INTEGER NOT NULL,
    seen         TEXT NOT NULL
) STRICT, WITHOUT ROWID;

-- The settings under which each glass was last planned.
CREATE TABLE settings (
    glass TEXT PRIMARY KEY,
    state TEXT NOT NULL
) STRICT;

-- An order's events begin with its id.
CREATE INDEX events_of_orders ON events (text) WHERE kind IN ('order', 'duplicate');

-- What the schedule stores, in one row.
CREATE TABLE floor (
    name  TEXT PRIMARY KEY,
    state TEXT NOT NULL
) STRICT;

-- What the order system has yet to be told.
CREATE TABLE notices (
    number   INTEGER PRIMARY KEY,
    order_id TEXT NOT NULL,
    subject  TEXT NOT NULL,
    state    TEXT NOT NULL,
    UNIQUE (order_id, subject)
) STRICT;

-- Lengths count steps of 25 nm (40000 to the millimetre). Times are Unix
-- milliseconds. Columns named state, layout, sizes, slots and tally hold JSON.

CREATE TABLE line (
    id    INTEGER PRIMARY KEY CHECK (id = 1),
    state TEXT NOT NULL
) STRICT;

CREATE TABLE orders (
    id       TEXT PRIMARY KEY,
    revision INTEGER NOT NULL,
    glass    TEXT NOT NULL,
    width    INTEGER NOT NULL,
    length   INTEGER NOT NULL,
    quantity INTEGER NOT NULL,
    rotate   INTEGER NOT NULL,
    customer TEXT NOT NULL,
    due      INTEGER NOT NULL, -- 0 for none
    doubt    INTEGER NOT NULL, -- 1000 × (1 − probability)
    cut      INTEGER NOT NULL,
    local    INTEGER NOT NULL, -- never came by MQTT
    changed  INTEGER NOT NULL
) STRICT, WITHOUT ROWID;
CREATE INDEX open_orders ON orders (id) WHERE cut < quantity;

CREATE TABLE glass (
    name  TEXT PRIMARY KEY,
    state TEXT NOT NULL
) STRICT;

CREATE TABLE queue (
    id     TEXT PRIMARY KEY,
    glass  TEXT NOT NULL,
    layout TEXT NOT NULL
) STRICT;

CREATE TABLE tables (
    name  TEXT PRIMARY KEY,
    state TEXT NOT NULL
) STRICT;

CREATE TABLE racks (
    glass  TEXT NOT NULL,
    width  INTEGER NOT NULL,
    length INTEGER NOT NULL,
    count  INTEGER NOT NULL,
    PRIMARY KEY (glass, width, length)
) STRICT;

CREATE TABLE runs (
    id      INTEGER PRIMARY KEY,
    slot    INTEGER NOT NULL,
    number  INTEGER NOT NULL,
    glass   TEXT NOT NULL,
    width   INTEGER NOT NULL,
    length  INTEGER NOT NULL,
    made    INTEGER NOT NULL,
    seen    INTEGER NOT NULL,
    suspect INTEGER NOT NULL,
    closed  INTEGER NOT NULL -- 0 while open
) STRICT;
CREATE INDEX open_runs ON runs (id) WHERE closed = 0;

CREATE TABLE recipes (
    id       INTEGER PRIMARY KEY,
    at       INTEGER NOT NULL,
    sequence INTEGER NOT NULL,
    code     INTEGER NOT NULL,
    slots    TEXT NOT NULL,
    verdict  INTEGER NOT NULL,
    why      TEXT NOT NULL
) STRICT;

CREATE TABLE plans (
    id    INTEGER PRIMARY KEY,
    at    INTEGER NOT NULL,
    glass TEXT NOT NULL,
    sizes TEXT NOT NULL,
    why   TEXT NOT NULL,
    who   TEXT NOT NULL
) STRICT;

CREATE TABLE events (
    id   INTEGER PRIMARY KEY AUTOINCREMENT,
    at   INTEGER NOT NULL,
    kind TEXT NOT NULL,
    who  TEXT NOT NULL,
    text TEXT NOT NULL
) STRICT;
CREATE INDEX events_by_kind ON events (kind, id);

CREATE TABLE shifts (
    id    INTEGER PRIMARY KEY,
    began INTEGER NOT NULL,
    ends  INTEGER NOT NULL,
    tally TEXT NOT NULL
) STRICT;

-- The sums of each shift's entries, by glass and table. Like its figures, they outlive the entries.
CREATE TABLE flows (
    shift    INTEGER NOT NULL,
    glass    TEXT NOT NULL,
    at_table TEXT NOT NULL,
    source   TEXT NOT NULL,
    target   TEXT NOT NULL,
    count    INTEGER NOT NULL,
    mm2      INTEGER NOT NULL,
    rest     INTEGER NOT NULL,
    PRIMARY KEY (shift, glass, at_table, source, target)
) STRICT, WITHOUT ROWID;

INSERT INTO flows
SELECT shift, glass, at_table, source, target, sum(count), sum(mm2), sum(rest)
FROM entries JOIN moves ON entry = id GROUP BY 1, 2, 3, 4, 5;

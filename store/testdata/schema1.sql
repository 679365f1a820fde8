PRAGMA user_version = 1;
PRAGMA application_id = 0x4C43544C;
BEGIN TRANSACTION;
CREATE TABLE events (
    id   INTEGER PRIMARY KEY AUTOINCREMENT,
    at   INTEGER NOT NULL,
    kind TEXT NOT NULL,
    who  TEXT NOT NULL,
    text TEXT NOT NULL
) STRICT;
CREATE TABLE glass (
    name  TEXT PRIMARY KEY,
    state TEXT NOT NULL
) STRICT;
INSERT INTO "glass" VALUES('g','{"Name":"g","Sizes":[{"Width":80000000,"Length":60000000}],"Previous":[{"Width":80000000,"Length":60000000}],"Pinned":[{"Width":80000000,"Length":60000000}],"Rejected":[{"Width":80000000,"Length":60000000}],"Blanks":3,"Trial":4,"Handover":true,"Proposal":{"ID":5,"Sizes":[{"Width":80000000,"Length":60000000}],"Panes":1,"Waste":2,"Bound":3,"ActiveWaste":4,"Proved":true,"Needed":true}}');
CREATE TABLE line (
    id    INTEGER PRIMARY KEY CHECK (id = 1),
    state TEXT NOT NULL
) STRICT;
INSERT INTO "line" VALUES(1,'{"LastID":9,"LastRun":2,"Snapshot":3,"HadSession":true,"Restored":false,"Secret":"s","OrdersLostAt":"2027-01-15T08:00:00Z","Alarms":{"a":"b"}}');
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
INSERT INTO "orders" VALUES('Tür ''1''',4,'g',36000000,28000000,8,1,'c',1800000000000,250,1,1,1800000000000);
CREATE TABLE plans (
    id    INTEGER PRIMARY KEY,
    at    INTEGER NOT NULL,
    glass TEXT NOT NULL,
    sizes TEXT NOT NULL,
    why   TEXT NOT NULL,
    who   TEXT NOT NULL
) STRICT;
CREATE TABLE queue (
    id     TEXT PRIMARY KEY,
    glass  TEXT NOT NULL,
    layout TEXT NOT NULL
) STRICT;
INSERT INTO "queue" VALUES('ab12','g','{"Blank":{"Width":80000000,"Length":60000000},"Count":2,"Panes":[{"Order":"Tür ''1''","X":0,"Y":0,"Size":{"Width":36000000,"Length":28000000}},{"Order":"Tür ''1''","X":0,"Y":28000000,"Size":{"Width":36000000,"Length":28000000}},{"Order":"Tür ''1''","X":36000000,"Y":0,"Size":{"Width":36000000,"Length":28000000}},{"Order":"Tür ''1''","X":36000000,"Y":28000000,"Size":{"Width":36000000,"Length":28000000}}],"Cuts":[{"Stage":1,"X1":72000000,"Y1":0,"X2":72000000,"Y2":60000000,"Piece":{"X":0,"Y":0,"Size":{"Width":80000000,"Length":60000000}}},{"Stage":1,"X1":0,"Y1":56000000,"X2":72000000,"Y2":56000000,"Piece":{"X":0,"Y":0,"Size":{"Width":72000000,"Length":60000000}}},{"Stage":1,"X1":36000000,"Y1":0,"X2":36000000,"Y2":56000000,"Piece":{"X":0,"Y":0,"Size":{"Width":72000000,"Length":56000000}}},{"Stage":2,"X1":0,"Y1":28000000,"X2":36000000,"Y2":28000000,"Piece":{"X":0,"Y":0,"Size":{"Width":36000000,"Length":56000000}}},{"Stage":2,"X1":36000000,"Y1":28000000,"X2":72000000,"Y2":28000000,"Piece":{"X":36000000,"Y":0,"Size":{"Width":36000000,"Length":56000000}}}],"Offcuts":[{"X":72000000,"Y":0,"Size":{"Width":8000000,"Length":60000000}},{"X":0,"Y":56000000,"Size":{"Width":72000000,"Length":4000000}}]}');
CREATE TABLE racks (
    glass  TEXT NOT NULL,
    width  INTEGER NOT NULL,
    length INTEGER NOT NULL,
    count  INTEGER NOT NULL,
    PRIMARY KEY (glass, width, length)
) STRICT;
INSERT INTO "racks" VALUES('g',80000000,60000000,7);
CREATE TABLE recipes (
    id       INTEGER PRIMARY KEY,
    at       INTEGER NOT NULL,
    sequence INTEGER NOT NULL,
    code     INTEGER NOT NULL,
    slots    TEXT NOT NULL,
    verdict  INTEGER NOT NULL,
    why      TEXT NOT NULL
) STRICT;
INSERT INTO "recipes" VALUES(6,1800000000000,7,1,'[{"Run":3,"Lanes":1,"Size":{"Width":80000000,"Length":60000000},"Target":9},{"Run":0,"Lanes":0,"Size":{"Width":0,"Length":0},"Target":0},{"Run":0,"Lanes":0,"Size":{"Width":0,"Length":0},"Target":0},{"Run":0,"Lanes":0,"Size":{"Width":0,"Length":0},"Target":0},{"Run":0,"Lanes":0,"Size":{"Width":0,"Length":0},"Target":0},{"Run":0,"Lanes":0,"Size":{"Width":0,"Length":0},"Target":0},{"Run":0,"Lanes":0,"Size":{"Width":0,"Length":0},"Target":0},{"Run":0,"Lanes":0,"Size":{"Width":0,"Length":0},"Target":0},{"Run":0,"Lanes":0,"Size":{"Width":0,"Length":0},"Target":0},{"Run":0,"Lanes":0,"Size":{"Width":0,"Length":0},"Target":0},{"Run":0,"Lanes":0,"Size":{"Width":0,"Length":0},"Target":0},{"Run":0,"Lanes":0,"Size":{"Width":0,"Length":0},"Target":0}]',1,'why');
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
INSERT INTO "runs" VALUES(1,2,3,'g',80000000,60000000,4,1,1,0);
CREATE TABLE shifts (
    id    INTEGER PRIMARY KEY,
    began INTEGER NOT NULL,
    ends  INTEGER NOT NULL,
    tally TEXT NOT NULL
) STRICT;
INSERT INTO "shifts" VALUES(8,1800000000000,1800003600000,'{"BlanksMade":1,"SheetsCut":2,"PanesCut":3,"PanesBroken":4,"BlanksBroken":5,"Made":6.5,"Corrected":7.5,"Panes":8.5,"Planned":9.5,"Lost":10.5}');
CREATE TABLE tables (
    name  TEXT PRIMARY KEY,
    state TEXT NOT NULL
) STRICT;
INSERT INTO "tables" VALUES('1','{"Name":"1","Version":2,"Last":"done","Batch":{"ID":"ab12","Glass":"g","Blank":{"Width":80000000,"Length":60000000},"Count":2,"Panes":[{"Order":"Tür ''1''","X":0,"Y":0,"Size":{"Width":36000000,"Length":28000000}},{"Order":"Tür ''1''","X":0,"Y":28000000,"Size":{"Width":36000000,"Length":28000000}},{"Order":"Tür ''1''","X":36000000,"Y":0,"Size":{"Width":36000000,"Length":28000000}},{"Order":"Tür ''1''","X":36000000,"Y":28000000,"Size":{"Width":36000000,"Length":28000000}}],"Cuts":[{"Stage":1,"X1":72000000,"Y1":0,"X2":72000000,"Y2":60000000,"Piece":{"X":0,"Y":0,"Size":{"Width":80000000,"Length":60000000}}},{"Stage":1,"X1":0,"Y1":56000000,"X2":72000000,"Y2":56000000,"Piece":{"X":0,"Y":0,"Size":{"Width":72000000,"Length":60000000}}},{"Stage":1,"X1":36000000,"Y1":0,"X2":36000000,"Y2":56000000,"Piece":{"X":0,"Y":0,"Size":{"Width":72000000,"Length":56000000}}},{"Stage":2,"X1":0,"Y1":28000000,"X2":36000000,"Y2":28000000,"Piece":{"X":0,"Y":0,"Size":{"Width":36000000,"Length":56000000}}},{"Stage":2,"X1":36000000,"Y1":28000000,"X2":72000000,"Y2":28000000,"Piece":{"X":36000000,"Y":0,"Size":{"Width":36000000,"Length":56000000}}}],"Offcuts":[{"X":72000000,"Y":0,"Size":{"Width":8000000,"Length":60000000}},{"X":0,"Y":56000000,"Size":{"Width":72000000,"Length":4000000}}]},"Done":1,"Cut":3,"Steps":[{"Sheets":1,"Blanks":1,"Pane":1,"Credited":{"o":2},"Remnants":[{"Width":80000000,"Length":60000000}],"Tally":{"BlanksMade":1,"SheetsCut":2,"PanesCut":3,"PanesBroken":4,"BlanksBroken":5,"Made":6.5,"Corrected":7.5,"Panes":8.5,"Planned":9.5,"Lost":10.5}}]}');
CREATE INDEX open_orders ON orders (id) WHERE cut < quantity;
CREATE INDEX open_runs ON runs (id) WHERE closed = 0;
CREATE INDEX events_by_kind ON events (kind, id);
DELETE FROM "sqlite_sequence";
COMMIT;

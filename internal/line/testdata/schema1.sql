-- Written by release 027323b in mid-shift. It must never be made again.
PRAGMA user_version = 1;
PRAGMA application_id = 1279480908;
PRAGMA foreign_keys=OFF;
BEGIN TRANSACTION;
CREATE TABLE line (
    id    INTEGER PRIMARY KEY CHECK (id = 1),
    state TEXT NOT NULL
) STRICT;
INSERT INTO line VALUES(1,'{"LastID":7,"LastRun":2,"Snapshot":0,"HadSession":true,"Restored":false,"Secret":"4FAUDK2D5KTOOP24EHVY5XPHSB","OrdersLostAt":"0001-01-01T00:00:00Z","Alarms":null}');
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
INSERT INTO orders VALUES('door',2,'clear-4',60000000,96000000,12,0,'Türen & Co',1806710400000,0,6,0,1797747382412);
INSERT INTO orders VALUES('dropped',2,'clear-4',28000000,80000000,0,0,'',0,0,4,0,1797747385385);
INSERT INTO orders VALUES('finished',1,'clear-4',40000000,80000000,1,0,'Glaserei',0,0,1,0,1797747376442);
INSERT INTO orders VALUES('shelf',1,'clear-4',38000000,38000000,22,0,'',0,0,10,0,1797747382412);
CREATE TABLE glass (
    name  TEXT PRIMARY KEY,
    state TEXT NOT NULL
) STRICT;
INSERT INTO glass VALUES('clear-4','{"Name":"clear-4","Sizes":[{"Width":80000000,"Length":80000000},{"Width":120000000,"Length":96000000}],"Previous":null,"Pinned":[{"Width":80000000,"Length":80000000}],"Rejected":null,"Blanks":0,"Trial":0,"Handover":false,"Proposal":null}');
CREATE TABLE queue (
    id     TEXT PRIMARY KEY,
    glass  TEXT NOT NULL,
    layout TEXT NOT NULL
) STRICT;
INSERT INTO queue VALUES('1511900c197af50a','clear-4','{"Blank":{"Width":120000000,"Length":96000000},"Count":1,"Panes":[{"Order":"shelf","X":0,"Y":0,"Size":{"Width":38000000,"Length":38000000}},{"Order":"shelf","X":0,"Y":38000000,"Size":{"Width":38000000,"Length":38000000}},{"Order":"shelf","X":38000000,"Y":0,"Size":{"Width":38000000,"Length":38000000}},{"Order":"shelf","X":38000000,"Y":38000000,"Size":{"Width":38000000,"Length":38000000}},{"Order":"shelf","X":76000000,"Y":0,"Size":{"Width":38000000,"Length":38000000}},{"Order":"shelf","X":76000000,"Y":38000000,"Size":{"Width":38000000,"Length":38000000}}],"Cuts":[{"Stage":1,"X1":0,"Y1":76000000,"X2":120000000,"Y2":76000000,"Piece":{"X":0,"Y":0,"Size":{"Width":120000000,"Length":96000000}}},{"Stage":1,"X1":38000000,"Y1":0,"X2":38000000,"Y2":76000000,"Piece":{"X":0,"Y":0,"Size":{"Width":120000000,"Length":76000000}}},{"Stage":1,"X1":76000000,"Y1":0,"X2":76000000,"Y2":76000000,"Piece":{"X":38000000,"Y":0,"Size":{"Width":82000000,"Length":76000000}}},{"Stage":1,"X1":114000000,"Y1":0,"X2":114000000,"Y2":76000000,"Piece":{"X":76000000,"Y":0,"Size":{"Width":44000000,"Length":76000000}}},{"Stage":2,"X1":0,"Y1":38000000,"X2":38000000,"Y2":38000000,"Piece":{"X":0,"Y":0,"Size":{"Width":38000000,"Length":76000000}}},{"Stage":2,"X1":38000000,"Y1":38000000,"X2":76000000,"Y2":38000000,"Piece":{"X":38000000,"Y":0,"Size":{"Width":38000000,"Length":76000000}}},{"Stage":2,"X1":76000000,"Y1":38000000,"X2":114000000,"Y2":38000000,"Piece":{"X":76000000,"Y":0,"Size":{"Width":38000000,"Length":76000000}}}],"Offcuts":[{"X":0,"Y":76000000,"Size":{"Width":120000000,"Length":20000000}},{"X":114000000,"Y":0,"Size":{"Width":6000000,"Length":76000000}}]}');
CREATE TABLE tables (
    name  TEXT PRIMARY KEY,
    state TEXT NOT NULL
) STRICT;
INSERT INTO tables VALUES('2','{"Name":"2","Version":2,"Last":"{Version:1 Kind:done Pattern: Sheets:3 Pane:0 Cut:0 Reason:}","Batch":{"ID":"ed4fb1f444f52446","Glass":"clear-4","Blank":{"Width":120000000,"Length":96000000},"Count":6,"Panes":[{"Order":"door","X":0,"Y":0,"Size":{"Width":60000000,"Length":96000000}},{"Order":"door","X":60000000,"Y":0,"Size":{"Width":60000000,"Length":96000000}}],"Cuts":[{"Stage":1,"X1":60000000,"Y1":0,"X2":60000000,"Y2":96000000,"Piece":{"X":0,"Y":0,"Size":{"Width":120000000,"Length":96000000}}}],"Offcuts":null},"Done":3,"Cut":0,"Steps":[{"Sheets":3,"Blanks":0,"Pane":0,"Credited":{"door":6},"Remnants":null,"Tally":{"BlanksMade":0,"SheetsCut":3,"PanesCut":6,"PanesBroken":0,"BlanksBroken":0,"Made":0,"Corrected":0,"Panes":21.6,"Planned":0,"Lost":0}}]}');
INSERT INTO tables VALUES('1','{"Name":"1","Version":10,"Last":"{Version:9 Kind:pane-broken Pattern: Sheets:0 Pane:1 Cut:0 Reason:dropped}","Batch":{"ID":"1511900c197af50a","Glass":"clear-4","Blank":{"Width":120000000,"Length":96000000},"Count":3,"Panes":[{"Order":"shelf","X":0,"Y":0,"Size":{"Width":38000000,"Length":38000000}},{"Order":"shelf","X":0,"Y":38000000,"Size":{"Width":38000000,"Length":38000000}},{"Order":"shelf","X":38000000,"Y":0,"Size":{"Width":38000000,"Length":38000000}},{"Order":"shelf","X":38000000,"Y":38000000,"Size":{"Width":38000000,"Length":38000000}},{"Order":"shelf","X":76000000,"Y":0,"Size":{"Width":38000000,"Length":38000000}},{"Order":"shelf","X":76000000,"Y":38000000,"Size":{"Width":38000000,"Length":38000000}}],"Cuts":[{"Stage":1,"X1":0,"Y1":76000000,"X2":120000000,"Y2":76000000,"Piece":{"X":0,"Y":0,"Size":{"Width":120000000,"Length":96000000}}},{"Stage":1,"X1":38000000,"Y1":0,"X2":38000000,"Y2":76000000,"Piece":{"X":0,"Y":0,"Size":{"Width":120000000,"Length":76000000}}},{"Stage":1,"X1":76000000,"Y1":0,"X2":76000000,"Y2":76000000,"Piece":{"X":38000000,"Y":0,"Size":{"Width":82000000,"Length":76000000}}},{"Stage":1,"X1":114000000,"Y1":0,"X2":114000000,"Y2":76000000,"Piece":{"X":76000000,"Y":0,"Size":{"Width":44000000,"Length":76000000}}},{"Stage":2,"X1":0,"Y1":38000000,"X2":38000000,"Y2":38000000,"Piece":{"X":0,"Y":0,"Size":{"Width":38000000,"Length":76000000}}},{"Stage":2,"X1":38000000,"Y1":38000000,"X2":76000000,"Y2":38000000,"Piece":{"X":38000000,"Y":0,"Size":{"Width":38000000,"Length":76000000}}},{"Stage":2,"X1":76000000,"Y1":38000000,"X2":114000000,"Y2":38000000,"Piece":{"X":76000000,"Y":0,"Size":{"Width":38000000,"Length":76000000}}}],"Offcuts":[{"X":0,"Y":76000000,"Size":{"Width":120000000,"Length":20000000}},{"X":114000000,"Y":0,"Size":{"Width":6000000,"Length":76000000}}]},"Done":2,"Cut":2,"Steps":[{"Sheets":0,"Blanks":0,"Pane":2,"Credited":{"shelf":-1},"Remnants":null,"Tally":{"BlanksMade":0,"SheetsCut":0,"PanesCut":-1,"PanesBroken":1,"BlanksBroken":0,"Made":0,"Corrected":0,"Panes":-0.9025,"Planned":0,"Lost":0.9025}},{"Sheets":1,"Blanks":0,"Pane":0,"Credited":{"shelf":6},"Remnants":[{"Width":120000000,"Length":20000000}],"Tally":{"BlanksMade":0,"SheetsCut":1,"PanesCut":6,"PanesBroken":0,"BlanksBroken":0,"Made":0,"Corrected":0,"Panes":5.415,"Planned":0.285,"Lost":6.661338147750939e-16}},{"Sheets":0,"Blanks":1,"Pane":0,"Credited":null,"Remnants":null,"Tally":{"BlanksMade":0,"SheetsCut":0,"PanesCut":0,"PanesBroken":0,"BlanksBroken":1,"Made":0,"Corrected":0,"Panes":0,"Planned":0,"Lost":7.2}},{"Sheets":1,"Blanks":0,"Pane":0,"Credited":{"shelf":6},"Remnants":[{"Width":120000000,"Length":20000000}],"Tally":{"BlanksMade":0,"SheetsCut":1,"PanesCut":6,"PanesBroken":0,"BlanksBroken":0,"Made":0,"Corrected":0,"Panes":5.415,"Planned":0.285,"Lost":6.661338147750939e-16}},{"Sheets":0,"Blanks":0,"Pane":1,"Credited":{"shelf":-1},"Remnants":null,"Tally":{"BlanksMade":0,"SheetsCut":0,"PanesCut":-1,"PanesBroken":1,"BlanksBroken":0,"Made":0,"Corrected":0,"Panes":-0.9025,"Planned":0,"Lost":0.9025}}]}');
CREATE TABLE racks (
    glass  TEXT NOT NULL,
    width  INTEGER NOT NULL,
    length INTEGER NOT NULL,
    count  INTEGER NOT NULL,
    PRIMARY KEY (glass, width, length)
) STRICT;
INSERT INTO racks VALUES('clear-4',40000000,80000000,1);
INSERT INTO racks VALUES('clear-4',120000000,20000000,2);
INSERT INTO racks VALUES('clear-4',120000000,96000000,5);
INSERT INTO racks VALUES('clear-4',80000000,80000000,1);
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
INSERT INTO runs VALUES(3,0,1,'clear-4',80000000,80000000,1,1,0,0);
INSERT INTO runs VALUES(4,1,2,'clear-4',120000000,96000000,12,1,0,0);
CREATE TABLE recipes (
    id       INTEGER PRIMARY KEY,
    at       INTEGER NOT NULL,
    sequence INTEGER NOT NULL,
    code     INTEGER NOT NULL,
    slots    TEXT NOT NULL,
    verdict  INTEGER NOT NULL,
    why      TEXT NOT NULL
) STRICT;
INSERT INTO recipes VALUES(5,1797747376988,1,1,'[{"Run":1,"Lanes":1,"Size":{"Width":80000000,"Length":80000000},"Target":1},{"Run":2,"Lanes":1,"Size":{"Width":120000000,"Length":96000000},"Target":0},{"Run":0,"Lanes":0,"Size":{"Width":0,"Length":0},"Target":0},{"Run":0,"Lanes":0,"Size":{"Width":0,"Length":0},"Target":0},{"Run":0,"Lanes":0,"Size":{"Width":0,"Length":0},"Target":0},{"Run":0,"Lanes":0,"Size":{"Width":0,"Length":0},"Target":0},{"Run":0,"Lanes":0,"Size":{"Width":0,"Length":0},"Target":0},{"Run":0,"Lanes":0,"Size":{"Width":0,"Length":0},"Target":0},{"Run":0,"Lanes":0,"Size":{"Width":0,"Length":0},"Target":0},{"Run":0,"Lanes":0,"Size":{"Width":0,"Length":0},"Target":0},{"Run":0,"Lanes":0,"Size":{"Width":0,"Length":0},"Target":0},{"Run":0,"Lanes":0,"Size":{"Width":0,"Length":0},"Target":0}]',1,'clear-4: 2 new runs');
INSERT INTO recipes VALUES(6,1797747382493,2,1,'[{"Run":1,"Lanes":1,"Size":{"Width":80000000,"Length":80000000},"Target":1},{"Run":2,"Lanes":1,"Size":{"Width":120000000,"Length":96000000},"Target":12},{"Run":0,"Lanes":0,"Size":{"Width":0,"Length":0},"Target":0},{"Run":0,"Lanes":0,"Size":{"Width":0,"Length":0},"Target":0},{"Run":0,"Lanes":0,"Size":{"Width":0,"Length":0},"Target":0},{"Run":0,"Lanes":0,"Size":{"Width":0,"Length":0},"Target":0},{"Run":0,"Lanes":0,"Size":{"Width":0,"Length":0},"Target":0},{"Run":0,"Lanes":0,"Size":{"Width":0,"Length":0},"Target":0},{"Run":0,"Lanes":0,"Size":{"Width":0,"Length":0},"Target":0},{"Run":0,"Lanes":0,"Size":{"Width":0,"Length":0},"Target":0},{"Run":0,"Lanes":0,"Size":{"Width":0,"Length":0},"Target":0},{"Run":0,"Lanes":0,"Size":{"Width":0,"Length":0},"Target":0}]',1,'clear-4: targets follow the orders and the racks');
CREATE TABLE plans (
    id    INTEGER PRIMARY KEY,
    at    INTEGER NOT NULL,
    glass TEXT NOT NULL,
    sizes TEXT NOT NULL,
    why   TEXT NOT NULL,
    who   TEXT NOT NULL
) STRICT;
INSERT INTO plans VALUES(2,1797747376906,'clear-4','[{"Width":80000000,"Length":80000000},{"Width":120000000,"Length":96000000}]','the first sizes; waste 50.00% (2.00 m²), proved least','linectl');
CREATE TABLE events (
    id   INTEGER PRIMARY KEY AUTOINCREMENT,
    at   INTEGER NOT NULL,
    kind TEXT NOT NULL,
    who  TEXT NOT NULL,
    text TEXT NOT NULL
) STRICT;
INSERT INTO events VALUES(1,1797747376442,'order','mqtt','finished, revision 1: 1 of 1000 × 2000, clear-4');
INSERT INTO events VALUES(2,1797747376906,'sizes','linectl','clear-4: now 2000 × 2000, 3000 × 2400 (the first sizes; waste 50.00% (2.00 m²), proved least)');
INSERT INTO events VALUES(3,1797747381154,'cutting','local','table 1, clear-4 2000 × 2000: started 1 of pattern 60250762048c9792');
INSERT INTO events VALUES(4,1797747381159,'cutting','local','table 1, clear-4 2000 × 2000: cut 1 of pattern 60250762048c9792');
INSERT INTO events VALUES(5,1797747382412,'order','mqtt','door, revision 2: 12 of 1500 × 2400, clear-4');
INSERT INTO events VALUES(6,1797747382412,'order','mqtt','shelf, revision 1: 22 of 950 × 950, clear-4');
INSERT INTO events VALUES(7,1797747382412,'order','mqtt','dropped, revision 1: 6 of 700 × 2000, clear-4');
INSERT INTO events VALUES(8,1797747383944,'proposal','local','clear-4: 2000 × 2000 pinned');
INSERT INTO events VALUES(9,1797747385366,'cutting','local','table 1, clear-4 3000 × 2400: started 1 of pattern 8eee609b3c82d402');
INSERT INTO events VALUES(10,1797747385375,'cutting','local','table 1, clear-4 3000 × 2400: cut 1 of pattern 8eee609b3c82d402');
INSERT INTO events VALUES(11,1797747385385,'order','mqtt','dropped, revision 2: cancelled');
INSERT INTO events VALUES(12,1797747386735,'cutting','local','table 2, clear-4 3000 × 2400: started 6 of pattern ed4fb1f444f52446');
INSERT INTO events VALUES(13,1797747386740,'cutting','local','table 2, clear-4 3000 × 2400: cut 3 of pattern ed4fb1f444f52446');
INSERT INTO events VALUES(14,1797747420083,'handover','linectl','Shift Sat 19 Dec 12:16–06:17. Made 13 blanks (90.40 m²). Cut 5 sheets into 11 good panes. Waste 5.19%, planned 5.19%. Broken: 0 panes, 0 blanks. 2 orders open. Table 2 is at sheet 4 of 6.');
INSERT INTO events VALUES(15,1797747420094,'cutting','local','table 1, clear-4 3000 × 2400: started 3 of pattern 1511900c197af50a');
INSERT INTO events VALUES(16,1797747420102,'broken','local','table 1, clear-4 3000 × 2400: a pane of shelf is broken: ran off the score');
INSERT INTO events VALUES(17,1797747420114,'cutting','local','table 1, clear-4 3000 × 2400: cut 1 of pattern 1511900c197af50a');
INSERT INTO events VALUES(18,1797747420119,'broken','local','table 1, clear-4 3000 × 2400: a blank is broken: flaw');
INSERT INTO events VALUES(19,1797747420126,'cutting','local','table 1, clear-4 3000 × 2400: cut 1 of pattern 1511900c197af50a');
INSERT INTO events VALUES(20,1797747420134,'broken','local','table 1, clear-4 3000 × 2400: a pane of shelf is broken: dropped');
INSERT INTO events VALUES(21,1797747420145,'rack','local','clear-4, 2000 × 2000: corrected from 0 to 1: found one');
CREATE TABLE shifts (
    id    INTEGER PRIMARY KEY,
    began INTEGER NOT NULL,
    ends  INTEGER NOT NULL,
    tally TEXT NOT NULL
) STRICT;
INSERT INTO shifts VALUES(1,1797682560000,1797747420000,'{"BlanksMade":13,"SheetsCut":5,"PanesCut":11,"PanesBroken":0,"BlanksBroken":0,"Made":90.4,"Corrected":0,"Panes":29.200000000000003,"Planned":1.6,"Lost":-4.440892098500626e-16}');
INSERT INTO shifts VALUES(7,1797747420000,1797768960000,'{"BlanksMade":0,"SheetsCut":2,"PanesCut":10,"PanesBroken":2,"BlanksBroken":1,"Made":0,"Corrected":4,"Panes":9.025,"Planned":0.57,"Lost":9.005}');
DELETE FROM sqlite_sequence;
INSERT INTO sqlite_sequence VALUES('events',21);
CREATE INDEX open_orders ON orders (id) WHERE cut < quantity;
CREATE INDEX open_runs ON runs (id) WHERE closed = 0;
CREATE INDEX events_by_kind ON events (kind, id);
COMMIT;

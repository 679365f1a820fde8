-- Written by release 8daff5c in mid-shift. It must never be made again.
PRAGMA user_version = 3;
PRAGMA application_id = 1279480908;
PRAGMA foreign_keys=OFF;
BEGIN TRANSACTION;
CREATE TABLE line (
    id    INTEGER PRIMARY KEY CHECK (id = 1),
    state TEXT NOT NULL
) STRICT;
INSERT INTO line VALUES(1,'{"LastID":25,"LastRun":1,"Snapshot":0,"HadSession":true,"Restored":false,"Secret":"HSECWWLP4FNJ7J6HUKWANTCRFX","OrdersLostAt":"0001-01-01T00:00:00Z","Alarms":{"order-dropped":"Order finished, revision 1 (6 of 1070 × 1001, clear-4) was dropped, as revision 1 is stored with other values. If it is to be cut, send it with a higher revision or a new id. The history lists any others."}}');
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
INSERT INTO orders VALUES('a',1,'clear-4',20000000,20000000,7,0,'',0,0,5,0,1798113648983);
INSERT INTO orders VALUES('a, revision 7: odd',1,'clear-4',28000000,20000000,80,0,'',1798891248000,0,8,0,1798113648983);
INSERT INTO orders VALUES('door',1,'clear-4',32000000,78000000,60,0,'Glaserei',1798286448000,0,0,0,1798113648983);
INSERT INTO orders VALUES('finished',1,'clear-4',42800000,40000000,6,0,'',0,0,6,0,1798113642098);
INSERT INTO orders VALUES('shelf',2,'clear-4',24000000,56000000,100,0,'',1798588800000,0,15,0,1798113651439);
INSERT INTO orders VALUES('tint',1,'bronze-6',36000000,36000000,12,0,'',1799841648000,0,0,0,1798113648983);
CREATE TABLE glass (
    name  TEXT PRIMARY KEY,
    state TEXT NOT NULL
) STRICT;
INSERT INTO glass VALUES('clear-4','{"Name":"clear-4","Sizes":[{"Width":128400000,"Length":80000000}],"Previous":null,"Pinned":null,"Rejected":null,"Blanks":0,"Trial":0,"Handover":false,"Proposal":null}');
INSERT INTO glass VALUES('bronze-6','{"Name":"bronze-6","Sizes":[{"Width":80000000,"Length":80000000}],"Previous":null,"Pinned":null,"Rejected":null,"Blanks":0,"Trial":0,"Handover":false,"Proposal":null}');
CREATE TABLE queue (
    id     TEXT PRIMARY KEY,
    glass  TEXT NOT NULL,
    layout TEXT NOT NULL
) STRICT;
INSERT INTO queue VALUES('b7c646e419955474','bronze-6','{"Blank":{"Width":80000000,"Length":80000000},"Count":3,"Panes":[{"Order":"tint","X":0,"Y":0,"Size":{"Width":36000000,"Length":36000000}},{"Order":"tint","X":0,"Y":36000000,"Size":{"Width":36000000,"Length":36000000}},{"Order":"tint","X":36000000,"Y":0,"Size":{"Width":36000000,"Length":36000000}},{"Order":"tint","X":36000000,"Y":36000000,"Size":{"Width":36000000,"Length":36000000}}],"Cuts":[{"Stage":1,"X1":0,"Y1":72000000,"X2":80000000,"Y2":72000000,"Piece":{"X":0,"Y":0,"Size":{"Width":80000000,"Length":80000000}}},{"Stage":1,"X1":36000000,"Y1":0,"X2":36000000,"Y2":72000000,"Piece":{"X":0,"Y":0,"Size":{"Width":80000000,"Length":72000000}}},{"Stage":1,"X1":72000000,"Y1":0,"X2":72000000,"Y2":72000000,"Piece":{"X":36000000,"Y":0,"Size":{"Width":44000000,"Length":72000000}}},{"Stage":2,"X1":0,"Y1":36000000,"X2":36000000,"Y2":36000000,"Piece":{"X":0,"Y":0,"Size":{"Width":36000000,"Length":72000000}}},{"Stage":2,"X1":36000000,"Y1":36000000,"X2":72000000,"Y2":36000000,"Piece":{"X":36000000,"Y":0,"Size":{"Width":36000000,"Length":72000000}}}],"Offcuts":[{"X":0,"Y":72000000,"Size":{"Width":80000000,"Length":8000000}},{"X":72000000,"Y":0,"Size":{"Width":8000000,"Length":72000000}}]}');
INSERT INTO queue VALUES('6b4ff3b883dea413','clear-4','{"Blank":{"Width":128400000,"Length":80000000},"Count":14,"Panes":[{"Order":"shelf","X":0,"Y":0,"Size":{"Width":24000000,"Length":56000000}},{"Order":"shelf","X":24000000,"Y":0,"Size":{"Width":24000000,"Length":56000000}},{"Order":"shelf","X":48000000,"Y":0,"Size":{"Width":24000000,"Length":56000000}},{"Order":"shelf","X":72000000,"Y":0,"Size":{"Width":24000000,"Length":56000000}},{"Order":"shelf","X":96000000,"Y":0,"Size":{"Width":24000000,"Length":56000000}},{"Order":"a, revision 7: odd","X":0,"Y":56000000,"Size":{"Width":28000000,"Length":20000000}},{"Order":"a, revision 7: odd","X":28000000,"Y":56000000,"Size":{"Width":28000000,"Length":20000000}},{"Order":"a, revision 7: odd","X":56000000,"Y":56000000,"Size":{"Width":28000000,"Length":20000000}},{"Order":"a, revision 7: odd","X":84000000,"Y":56000000,"Size":{"Width":28000000,"Length":20000000}}],"Cuts":[{"Stage":1,"X1":0,"Y1":56000000,"X2":128400000,"Y2":56000000,"Piece":{"X":0,"Y":0,"Size":{"Width":128400000,"Length":80000000}}},{"Stage":1,"X1":0,"Y1":76000000,"X2":128400000,"Y2":76000000,"Piece":{"X":0,"Y":56000000,"Size":{"Width":128400000,"Length":24000000}}},{"Stage":2,"X1":24000000,"Y1":0,"X2":24000000,"Y2":56000000,"Piece":{"X":0,"Y":0,"Size":{"Width":128400000,"Length":56000000}}},{"Stage":2,"X1":48000000,"Y1":0,"X2":48000000,"Y2":56000000,"Piece":{"X":24000000,"Y":0,"Size":{"Width":104400000,"Length":56000000}}},{"Stage":2,"X1":72000000,"Y1":0,"X2":72000000,"Y2":56000000,"Piece":{"X":48000000,"Y":0,"Size":{"Width":80400000,"Length":56000000}}},{"Stage":2,"X1":96000000,"Y1":0,"X2":96000000,"Y2":56000000,"Piece":{"X":72000000,"Y":0,"Size":{"Width":56400000,"Length":56000000}}},{"Stage":2,"X1":120000000,"Y1":0,"X2":120000000,"Y2":56000000,"Piece":{"X":96000000,"Y":0,"Size":{"Width":32400000,"Length":56000000}}},{"Stage":2,"X1":28000000,"Y1":56000000,"X2":28000000,"Y2":76000000,"Piece":{"X":0,"Y":56000000,"Size":{"Width":128400000,"Length":20000000}}},{"Stage":2,"X1":56000000,"Y1":56000000,"X2":56000000,"Y2":76000000,"Piece":{"X":28000000,"Y":56000000,"Size":{"Width":100400000,"Length":20000000}}},{"Stage":2,"X1":84000000,"Y1":56000000,"X2":84000000,"Y2":76000000,"Piece":{"X":56000000,"Y":56000000,"Size":{"Width":72400000,"Length":20000000}}},{"Stage":2,"X1":112000000,"Y1":56000000,"X2":112000000,"Y2":76000000,"Piece":{"X":84000000,"Y":56000000,"Size":{"Width":44400000,"Length":20000000}}}],"Offcuts":[{"X":0,"Y":76000000,"Size":{"Width":128400000,"Length":4000000}},{"X":120000000,"Y":0,"Size":{"Width":8400000,"Length":56000000}},{"X":112000000,"Y":56000000,"Size":{"Width":16400000,"Length":20000000}}]}');
INSERT INTO queue VALUES('8acc0b2c4e2ec1b8','clear-4','{"Blank":{"Width":128400000,"Length":80000000},"Count":1,"Panes":[{"Order":"shelf","X":0,"Y":0,"Size":{"Width":24000000,"Length":56000000}},{"Order":"shelf","X":24000000,"Y":0,"Size":{"Width":24000000,"Length":56000000}},{"Order":"shelf","X":48000000,"Y":0,"Size":{"Width":24000000,"Length":56000000}},{"Order":"shelf","X":72000000,"Y":0,"Size":{"Width":24000000,"Length":56000000}},{"Order":"shelf","X":96000000,"Y":0,"Size":{"Width":24000000,"Length":56000000}},{"Order":"a, revision 7: odd","X":0,"Y":56000000,"Size":{"Width":28000000,"Length":20000000}}],"Cuts":[{"Stage":1,"X1":0,"Y1":56000000,"X2":128400000,"Y2":56000000,"Piece":{"X":0,"Y":0,"Size":{"Width":128400000,"Length":80000000}}},{"Stage":1,"X1":0,"Y1":76000000,"X2":128400000,"Y2":76000000,"Piece":{"X":0,"Y":56000000,"Size":{"Width":128400000,"Length":24000000}}},{"Stage":2,"X1":24000000,"Y1":0,"X2":24000000,"Y2":56000000,"Piece":{"X":0,"Y":0,"Size":{"Width":128400000,"Length":56000000}}},{"Stage":2,"X1":48000000,"Y1":0,"X2":48000000,"Y2":56000000,"Piece":{"X":24000000,"Y":0,"Size":{"Width":104400000,"Length":56000000}}},{"Stage":2,"X1":72000000,"Y1":0,"X2":72000000,"Y2":56000000,"Piece":{"X":48000000,"Y":0,"Size":{"Width":80400000,"Length":56000000}}},{"Stage":2,"X1":96000000,"Y1":0,"X2":96000000,"Y2":56000000,"Piece":{"X":72000000,"Y":0,"Size":{"Width":56400000,"Length":56000000}}},{"Stage":2,"X1":120000000,"Y1":0,"X2":120000000,"Y2":56000000,"Piece":{"X":96000000,"Y":0,"Size":{"Width":32400000,"Length":56000000}}},{"Stage":1,"X1":28000000,"Y1":56000000,"X2":28000000,"Y2":76000000,"Piece":{"X":0,"Y":56000000,"Size":{"Width":128400000,"Length":20000000}}}],"Offcuts":[{"X":0,"Y":76000000,"Size":{"Width":128400000,"Length":4000000}},{"X":120000000,"Y":0,"Size":{"Width":8400000,"Length":56000000}},{"X":28000000,"Y":56000000,"Size":{"Width":100400000,"Length":20000000}}]}');
INSERT INTO queue VALUES('b14a482155416109','clear-4','{"Blank":{"Width":128400000,"Length":80000000},"Count":2,"Panes":[{"Order":"shelf","X":0,"Y":0,"Size":{"Width":24000000,"Length":56000000}},{"Order":"shelf","X":24000000,"Y":0,"Size":{"Width":24000000,"Length":56000000}},{"Order":"shelf","X":48000000,"Y":0,"Size":{"Width":24000000,"Length":56000000}},{"Order":"shelf","X":72000000,"Y":0,"Size":{"Width":24000000,"Length":56000000}},{"Order":"shelf","X":96000000,"Y":0,"Size":{"Width":24000000,"Length":56000000}}],"Cuts":[{"Stage":1,"X1":0,"Y1":56000000,"X2":128400000,"Y2":56000000,"Piece":{"X":0,"Y":0,"Size":{"Width":128400000,"Length":80000000}}},{"Stage":1,"X1":24000000,"Y1":0,"X2":24000000,"Y2":56000000,"Piece":{"X":0,"Y":0,"Size":{"Width":128400000,"Length":56000000}}},{"Stage":1,"X1":48000000,"Y1":0,"X2":48000000,"Y2":56000000,"Piece":{"X":24000000,"Y":0,"Size":{"Width":104400000,"Length":56000000}}},{"Stage":1,"X1":72000000,"Y1":0,"X2":72000000,"Y2":56000000,"Piece":{"X":48000000,"Y":0,"Size":{"Width":80400000,"Length":56000000}}},{"Stage":1,"X1":96000000,"Y1":0,"X2":96000000,"Y2":56000000,"Piece":{"X":72000000,"Y":0,"Size":{"Width":56400000,"Length":56000000}}},{"Stage":1,"X1":120000000,"Y1":0,"X2":120000000,"Y2":56000000,"Piece":{"X":96000000,"Y":0,"Size":{"Width":32400000,"Length":56000000}}}],"Offcuts":[{"X":0,"Y":56000000,"Size":{"Width":128400000,"Length":24000000}},{"X":120000000,"Y":0,"Size":{"Width":8400000,"Length":56000000}}]}');
INSERT INTO queue VALUES('cc251285a7b644ce','clear-4','{"Blank":{"Width":128400000,"Length":80000000},"Count":20,"Panes":[{"Order":"door","X":0,"Y":0,"Size":{"Width":32000000,"Length":78000000}},{"Order":"door","X":32000000,"Y":0,"Size":{"Width":32000000,"Length":78000000}},{"Order":"door","X":64000000,"Y":0,"Size":{"Width":32000000,"Length":78000000}}],"Cuts":[{"Stage":1,"X1":32000000,"Y1":0,"X2":32000000,"Y2":80000000,"Piece":{"X":0,"Y":0,"Size":{"Width":128400000,"Length":80000000}}},{"Stage":1,"X1":64000000,"Y1":0,"X2":64000000,"Y2":80000000,"Piece":{"X":32000000,"Y":0,"Size":{"Width":96400000,"Length":80000000}}},{"Stage":1,"X1":96000000,"Y1":0,"X2":96000000,"Y2":80000000,"Piece":{"X":64000000,"Y":0,"Size":{"Width":64400000,"Length":80000000}}},{"Stage":1,"X1":0,"Y1":78000000,"X2":32000000,"Y2":78000000,"Piece":{"X":0,"Y":0,"Size":{"Width":32000000,"Length":80000000}}},{"Stage":1,"X1":32000000,"Y1":78000000,"X2":64000000,"Y2":78000000,"Piece":{"X":32000000,"Y":0,"Size":{"Width":32000000,"Length":80000000}}},{"Stage":1,"X1":64000000,"Y1":78000000,"X2":96000000,"Y2":78000000,"Piece":{"X":64000000,"Y":0,"Size":{"Width":32000000,"Length":80000000}}}],"Offcuts":[{"X":96000000,"Y":0,"Size":{"Width":32400000,"Length":80000000}},{"X":0,"Y":78000000,"Size":{"Width":32000000,"Length":2000000}},{"X":32000000,"Y":78000000,"Size":{"Width":32000000,"Length":2000000}},{"X":64000000,"Y":78000000,"Size":{"Width":32000000,"Length":2000000}}]}');
CREATE TABLE tables (
    name  TEXT PRIMARY KEY,
    state TEXT NOT NULL
) STRICT;
INSERT INTO tables VALUES('1','{"Name":"1","Version":7,"Last":"{Version:6 Kind:flaw Pattern: Sheets:0 Pane:0 Cut:0 Reason:}  at 900, 700","Batch":{"ID":"81b3503f49fd360e","Glass":"clear-4","Blank":{"Width":128400000,"Length":80000000},"Count":1,"Panes":[{"Order":"a, revision 7: odd","X":0,"Y":0,"Size":{"Width":28000000,"Length":20000000}},{"Order":"a, revision 7: odd","X":0,"Y":20000000,"Size":{"Width":28000000,"Length":20000000}},{"Order":"a, revision 7: odd","X":0,"Y":40000000,"Size":{"Width":28000000,"Length":20000000}},{"Order":"a, revision 7: odd","X":0,"Y":60000000,"Size":{"Width":28000000,"Length":20000000}},{"Order":"a, revision 7: odd","X":28000000,"Y":0,"Size":{"Width":28000000,"Length":20000000}},{"Order":"a, revision 7: odd","X":56000000,"Y":0,"Size":{"Width":28000000,"Length":20000000}},{"Order":"a, revision 7: odd","X":38000000,"Y":20000000,"Size":{"Width":28000000,"Length":20000000}},{"Order":"a, revision 7: odd","X":66000000,"Y":20000000,"Size":{"Width":28000000,"Length":20000000}},{"Order":"a, revision 7: odd","X":28000000,"Y":40000000,"Size":{"Width":28000000,"Length":20000000}},{"Order":"a, revision 7: odd","X":56000000,"Y":40000000,"Size":{"Width":28000000,"Length":20000000}},{"Order":"a","X":28000000,"Y":60000000,"Size":{"Width":20000000,"Length":20000000}},{"Order":"a","X":48000000,"Y":60000000,"Size":{"Width":20000000,"Length":20000000}},{"Order":"a, revision 7: odd","X":68000000,"Y":60000000,"Size":{"Width":28000000,"Length":20000000}},{"Order":"a, revision 7: odd","X":96000000,"Y":0,"Size":{"Width":28000000,"Length":20000000}},{"Order":"a, revision 7: odd","X":96000000,"Y":20000000,"Size":{"Width":28000000,"Length":20000000}},{"Order":"a, revision 7: odd","X":96000000,"Y":40000000,"Size":{"Width":28000000,"Length":20000000}},{"Order":"a, revision 7: odd","X":96000000,"Y":60000000,"Size":{"Width":28000000,"Length":20000000}}],"Cuts":[{"Stage":1,"X1":28000000,"Y1":0,"X2":28000000,"Y2":80000000,"Piece":{"X":0,"Y":0,"Size":{"Width":128400000,"Length":80000000}}},{"Stage":2,"X1":0,"Y1":20000000,"X2":28000000,"Y2":20000000,"Piece":{"X":0,"Y":0,"Size":{"Width":28000000,"Length":80000000}}},{"Stage":2,"X1":0,"Y1":40000000,"X2":28000000,"Y2":40000000,"Piece":{"X":0,"Y":20000000,"Size":{"Width":28000000,"Length":60000000}}},{"Stage":2,"X1":0,"Y1":60000000,"X2":28000000,"Y2":60000000,"Piece":{"X":0,"Y":40000000,"Size":{"Width":28000000,"Length":40000000}}},{"Stage":1,"X1":96000000,"Y1":0,"X2":96000000,"Y2":80000000,"Piece":{"X":28000000,"Y":0,"Size":{"Width":100400000,"Length":80000000}}},{"Stage":2,"X1":28000000,"Y1":20000000,"X2":96000000,"Y2":20000000,"Piece":{"X":28000000,"Y":0,"Size":{"Width":68000000,"Length":80000000}}},{"Stage":3,"X1":56000000,"Y1":0,"X2":56000000,"Y2":20000000,"Piece":{"X":28000000,"Y":0,"Size":{"Width":68000000,"Length":20000000}}},{"Stage":3,"X1":84000000,"Y1":0,"X2":84000000,"Y2":20000000,"Piece":{"X":56000000,"Y":0,"Size":{"Width":40000000,"Length":20000000}}},{"Stage":2,"X1":28000000,"Y1":40000000,"X2":96000000,"Y2":40000000,"Piece":{"X":28000000,"Y":20000000,"Size":{"Width":68000000,"Length":60000000}}},{"Stage":2,"X1":38000000,"Y1":20000000,"X2":38000000,"Y2":40000000,"Piece":{"X":28000000,"Y":20000000,"Size":{"Width":68000000,"Length":20000000}}},{"Stage":3,"X1":66000000,"Y1":20000000,"X2":66000000,"Y2":40000000,"Piece":{"X":38000000,"Y":20000000,"Size":{"Width":58000000,"Length":20000000}}},{"Stage":3,"X1":94000000,"Y1":20000000,"X2":94000000,"Y2":40000000,"Piece":{"X":66000000,"Y":20000000,"Size":{"Width":30000000,"Length":20000000}}},{"Stage":2,"X1":28000000,"Y1":60000000,"X2":96000000,"Y2":60000000,"Piece":{"X":28000000,"Y":40000000,"Size":{"Width":68000000,"Length":40000000}}},{"Stage":3,"X1":56000000,"Y1":40000000,"X2":56000000,"Y2":60000000,"Piece":{"X":28000000,"Y":40000000,"Size":{"Width":68000000,"Length":20000000}}},{"Stage":3,"X1":84000000,"Y1":40000000,"X2":84000000,"Y2":60000000,"Piece":{"X":56000000,"Y":40000000,"Size":{"Width":40000000,"Length":20000000}}},{"Stage":3,"X1":48000000,"Y1":60000000,"X2":48000000,"Y2":80000000,"Piece":{"X":28000000,"Y":60000000,"Size":{"Width":68000000,"Length":20000000}}},{"Stage":3,"X1":68000000,"Y1":60000000,"X2":68000000,"Y2":80000000,"Piece":{"X":48000000,"Y":60000000,"Size":{"Width":48000000,"Length":20000000}}},{"Stage":1,"X1":124000000,"Y1":0,"X2":124000000,"Y2":80000000,"Piece":{"X":96000000,"Y":0,"Size":{"Width":32400000,"Length":80000000}}},{"Stage":2,"X1":96000000,"Y1":20000000,"X2":124000000,"Y2":20000000,"Piece":{"X":96000000,"Y":0,"Size":{"Width":28000000,"Length":80000000}}},{"Stage":2,"X1":96000000,"Y1":40000000,"X2":124000000,"Y2":40000000,"Piece":{"X":96000000,"Y":20000000,"Size":{"Width":28000000,"Length":60000000}}},{"Stage":2,"X1":96000000,"Y1":60000000,"X2":124000000,"Y2":60000000,"Piece":{"X":96000000,"Y":40000000,"Size":{"Width":28000000,"Length":40000000}}}],"Offcuts":[{"X":84000000,"Y":0,"Size":{"Width":12000000,"Length":20000000}},{"X":28000000,"Y":20000000,"Size":{"Width":10000000,"Length":20000000}},{"X":94000000,"Y":20000000,"Size":{"Width":2000000,"Length":20000000}},{"X":84000000,"Y":40000000,"Size":{"Width":12000000,"Length":20000000}},{"X":124000000,"Y":0,"Size":{"Width":4400000,"Length":80000000}}]},"Done":0,"Cut":0,"Steps":null}');
INSERT INTO tables VALUES('2','{"Name":"2","Version":2,"Last":"{Version:1 Kind:done Pattern: Sheets:1 Pane:0 Cut:0 Reason:}","Batch":{"ID":"054b3ef91909badb","Glass":"clear-4","Blank":{"Width":128400000,"Length":80000000},"Count":1,"Panes":[{"Order":"shelf","X":0,"Y":0,"Size":{"Width":24000000,"Length":56000000}},{"Order":"shelf","X":24000000,"Y":0,"Size":{"Width":24000000,"Length":56000000}},{"Order":"shelf","X":48000000,"Y":0,"Size":{"Width":24000000,"Length":56000000}},{"Order":"shelf","X":72000000,"Y":0,"Size":{"Width":24000000,"Length":56000000}},{"Order":"shelf","X":96000000,"Y":0,"Size":{"Width":24000000,"Length":56000000}},{"Order":"a, revision 7: odd","X":0,"Y":56000000,"Size":{"Width":28000000,"Length":20000000}},{"Order":"a, revision 7: odd","X":28000000,"Y":56000000,"Size":{"Width":28000000,"Length":20000000}},{"Order":"a, revision 7: odd","X":56000000,"Y":56000000,"Size":{"Width":28000000,"Length":20000000}},{"Order":"a","X":84000000,"Y":56000000,"Size":{"Width":20000000,"Length":20000000}}],"Cuts":[{"Stage":1,"X1":0,"Y1":56000000,"X2":128400000,"Y2":56000000,"Piece":{"X":0,"Y":0,"Size":{"Width":128400000,"Length":80000000}}},{"Stage":1,"X1":0,"Y1":76000000,"X2":128400000,"Y2":76000000,"Piece":{"X":0,"Y":56000000,"Size":{"Width":128400000,"Length":24000000}}},{"Stage":2,"X1":24000000,"Y1":0,"X2":24000000,"Y2":56000000,"Piece":{"X":0,"Y":0,"Size":{"Width":128400000,"Length":56000000}}},{"Stage":2,"X1":48000000,"Y1":0,"X2":48000000,"Y2":56000000,"Piece":{"X":24000000,"Y":0,"Size":{"Width":104400000,"Length":56000000}}},{"Stage":2,"X1":72000000,"Y1":0,"X2":72000000,"Y2":56000000,"Piece":{"X":48000000,"Y":0,"Size":{"Width":80400000,"Length":56000000}}},{"Stage":2,"X1":96000000,"Y1":0,"X2":96000000,"Y2":56000000,"Piece":{"X":72000000,"Y":0,"Size":{"Width":56400000,"Length":56000000}}},{"Stage":2,"X1":120000000,"Y1":0,"X2":120000000,"Y2":56000000,"Piece":{"X":96000000,"Y":0,"Size":{"Width":32400000,"Length":56000000}}},{"Stage":2,"X1":28000000,"Y1":56000000,"X2":28000000,"Y2":76000000,"Piece":{"X":0,"Y":56000000,"Size":{"Width":128400000,"Length":20000000}}},{"Stage":2,"X1":56000000,"Y1":56000000,"X2":56000000,"Y2":76000000,"Piece":{"X":28000000,"Y":56000000,"Size":{"Width":100400000,"Length":20000000}}},{"Stage":2,"X1":84000000,"Y1":56000000,"X2":84000000,"Y2":76000000,"Piece":{"X":56000000,"Y":56000000,"Size":{"Width":72400000,"Length":20000000}}},{"Stage":2,"X1":104000000,"Y1":56000000,"X2":104000000,"Y2":76000000,"Piece":{"X":84000000,"Y":56000000,"Size":{"Width":44400000,"Length":20000000}}}],"Offcuts":[{"X":0,"Y":76000000,"Size":{"Width":128400000,"Length":4000000}},{"X":120000000,"Y":0,"Size":{"Width":8400000,"Length":56000000}},{"X":104000000,"Y":56000000,"Size":{"Width":24400000,"Length":20000000}}]},"Done":1,"Cut":2,"Steps":null}');
CREATE TABLE racks (
    glass  TEXT NOT NULL,
    width  INTEGER NOT NULL,
    length INTEGER NOT NULL,
    count  INTEGER NOT NULL,
    PRIMARY KEY (glass, width, length)
) STRICT;
INSERT INTO racks VALUES('clear-4',128400000,80000000,17);
INSERT INTO racks VALUES('clear-4',24400000,20000000,1);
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
INSERT INTO runs VALUES(3,0,1,'clear-4',128400000,80000000,21,1,0,0);
CREATE TABLE recipes (
    id       INTEGER PRIMARY KEY,
    at       INTEGER NOT NULL,
    sequence INTEGER NOT NULL,
    code     INTEGER NOT NULL,
    slots    TEXT NOT NULL,
    verdict  INTEGER NOT NULL,
    why      TEXT NOT NULL
) STRICT;
INSERT INTO recipes VALUES(4,1798113643578,1,1,'[{"Run":1,"Lanes":1,"Size":{"Width":128400000,"Length":80000000},"Target":1},{"Run":0,"Lanes":0,"Size":{"Width":0,"Length":0},"Target":0},{"Run":0,"Lanes":0,"Size":{"Width":0,"Length":0},"Target":0},{"Run":0,"Lanes":0,"Size":{"Width":0,"Length":0},"Target":0},{"Run":0,"Lanes":0,"Size":{"Width":0,"Length":0},"Target":0},{"Run":0,"Lanes":0,"Size":{"Width":0,"Length":0},"Target":0},{"Run":0,"Lanes":0,"Size":{"Width":0,"Length":0},"Target":0},{"Run":0,"Lanes":0,"Size":{"Width":0,"Length":0},"Target":0},{"Run":0,"Lanes":0,"Size":{"Width":0,"Length":0},"Target":0},{"Run":0,"Lanes":0,"Size":{"Width":0,"Length":0},"Target":0},{"Run":0,"Lanes":0,"Size":{"Width":0,"Length":0},"Target":0},{"Run":0,"Lanes":0,"Size":{"Width":0,"Length":0},"Target":0}]',1,'clear-4: 1 new run');
INSERT INTO recipes VALUES(7,1798113649074,2,1,'[{"Run":1,"Lanes":1,"Size":{"Width":128400000,"Length":80000000},"Target":36},{"Run":0,"Lanes":0,"Size":{"Width":0,"Length":0},"Target":0},{"Run":0,"Lanes":0,"Size":{"Width":0,"Length":0},"Target":0},{"Run":0,"Lanes":0,"Size":{"Width":0,"Length":0},"Target":0},{"Run":0,"Lanes":0,"Size":{"Width":0,"Length":0},"Target":0},{"Run":0,"Lanes":0,"Size":{"Width":0,"Length":0},"Target":0},{"Run":0,"Lanes":0,"Size":{"Width":0,"Length":0},"Target":0},{"Run":0,"Lanes":0,"Size":{"Width":0,"Length":0},"Target":0},{"Run":0,"Lanes":0,"Size":{"Width":0,"Length":0},"Target":0},{"Run":0,"Lanes":0,"Size":{"Width":0,"Length":0},"Target":0},{"Run":0,"Lanes":0,"Size":{"Width":0,"Length":0},"Target":0},{"Run":0,"Lanes":0,"Size":{"Width":0,"Length":0},"Target":0}]',1,'clear-4: targets follow the orders and the racks');
INSERT INTO recipes VALUES(9,1798113651474,3,1,'[{"Run":1,"Lanes":1,"Size":{"Width":128400000,"Length":80000000},"Target":37},{"Run":0,"Lanes":0,"Size":{"Width":0,"Length":0},"Target":0},{"Run":0,"Lanes":0,"Size":{"Width":0,"Length":0},"Target":0},{"Run":0,"Lanes":0,"Size":{"Width":0,"Length":0},"Target":0},{"Run":0,"Lanes":0,"Size":{"Width":0,"Length":0},"Target":0},{"Run":0,"Lanes":0,"Size":{"Width":0,"Length":0},"Target":0},{"Run":0,"Lanes":0,"Size":{"Width":0,"Length":0},"Target":0},{"Run":0,"Lanes":0,"Size":{"Width":0,"Length":0},"Target":0},{"Run":0,"Lanes":0,"Size":{"Width":0,"Length":0},"Target":0},{"Run":0,"Lanes":0,"Size":{"Width":0,"Length":0},"Target":0},{"Run":0,"Lanes":0,"Size":{"Width":0,"Length":0},"Target":0},{"Run":0,"Lanes":0,"Size":{"Width":0,"Length":0},"Target":0}]',1,'clear-4: targets follow the orders and the racks');
INSERT INTO recipes VALUES(10,1798113653074,4,1,'[{"Run":1,"Lanes":1,"Size":{"Width":128400000,"Length":80000000},"Target":21},{"Run":0,"Lanes":0,"Size":{"Width":0,"Length":0},"Target":0},{"Run":0,"Lanes":0,"Size":{"Width":0,"Length":0},"Target":0},{"Run":0,"Lanes":0,"Size":{"Width":0,"Length":0},"Target":0},{"Run":0,"Lanes":0,"Size":{"Width":0,"Length":0},"Target":0},{"Run":0,"Lanes":0,"Size":{"Width":0,"Length":0},"Target":0},{"Run":0,"Lanes":0,"Size":{"Width":0,"Length":0},"Target":0},{"Run":0,"Lanes":0,"Size":{"Width":0,"Length":0},"Target":0},{"Run":0,"Lanes":0,"Size":{"Width":0,"Length":0},"Target":0},{"Run":0,"Lanes":0,"Size":{"Width":0,"Length":0},"Target":0},{"Run":0,"Lanes":0,"Size":{"Width":0,"Length":0},"Target":0},{"Run":0,"Lanes":0,"Size":{"Width":0,"Length":0},"Target":0}]',1,'clear-4: targets follow the orders and the racks');
INSERT INTO recipes VALUES(11,1798113654475,5,1,'[{"Run":1,"Lanes":1,"Size":{"Width":128400000,"Length":80000000},"Target":41},{"Run":0,"Lanes":0,"Size":{"Width":0,"Length":0},"Target":0},{"Run":0,"Lanes":0,"Size":{"Width":0,"Length":0},"Target":0},{"Run":0,"Lanes":0,"Size":{"Width":0,"Length":0},"Target":0},{"Run":0,"Lanes":0,"Size":{"Width":0,"Length":0},"Target":0},{"Run":0,"Lanes":0,"Size":{"Width":0,"Length":0},"Target":0},{"Run":0,"Lanes":0,"Size":{"Width":0,"Length":0},"Target":0},{"Run":0,"Lanes":0,"Size":{"Width":0,"Length":0},"Target":0},{"Run":0,"Lanes":0,"Size":{"Width":0,"Length":0},"Target":0},{"Run":0,"Lanes":0,"Size":{"Width":0,"Length":0},"Target":0},{"Run":0,"Lanes":0,"Size":{"Width":0,"Length":0},"Target":0},{"Run":0,"Lanes":0,"Size":{"Width":0,"Length":0},"Target":0}]',1,'clear-4: targets follow the orders and the racks');
INSERT INTO recipes VALUES(21,1798113656041,6,1,'[{"Run":1,"Lanes":1,"Size":{"Width":128400000,"Length":80000000},"Target":38},{"Run":0,"Lanes":0,"Size":{"Width":0,"Length":0},"Target":0},{"Run":0,"Lanes":0,"Size":{"Width":0,"Length":0},"Target":0},{"Run":0,"Lanes":0,"Size":{"Width":0,"Length":0},"Target":0},{"Run":0,"Lanes":0,"Size":{"Width":0,"Length":0},"Target":0},{"Run":0,"Lanes":0,"Size":{"Width":0,"Length":0},"Target":0},{"Run":0,"Lanes":0,"Size":{"Width":0,"Length":0},"Target":0},{"Run":0,"Lanes":0,"Size":{"Width":0,"Length":0},"Target":0},{"Run":0,"Lanes":0,"Size":{"Width":0,"Length":0},"Target":0},{"Run":0,"Lanes":0,"Size":{"Width":0,"Length":0},"Target":0},{"Run":0,"Lanes":0,"Size":{"Width":0,"Length":0},"Target":0},{"Run":0,"Lanes":0,"Size":{"Width":0,"Length":0},"Target":0}]',1,'clear-4: targets follow the orders and the racks');
INSERT INTO recipes VALUES(22,1798113656075,7,1,'[{"Run":1,"Lanes":1,"Size":{"Width":128400000,"Length":80000000},"Target":42},{"Run":0,"Lanes":0,"Size":{"Width":0,"Length":0},"Target":0},{"Run":0,"Lanes":0,"Size":{"Width":0,"Length":0},"Target":0},{"Run":0,"Lanes":0,"Size":{"Width":0,"Length":0},"Target":0},{"Run":0,"Lanes":0,"Size":{"Width":0,"Length":0},"Target":0},{"Run":0,"Lanes":0,"Size":{"Width":0,"Length":0},"Target":0},{"Run":0,"Lanes":0,"Size":{"Width":0,"Length":0},"Target":0},{"Run":0,"Lanes":0,"Size":{"Width":0,"Length":0},"Target":0},{"Run":0,"Lanes":0,"Size":{"Width":0,"Length":0},"Target":0},{"Run":0,"Lanes":0,"Size":{"Width":0,"Length":0},"Target":0},{"Run":0,"Lanes":0,"Size":{"Width":0,"Length":0},"Target":0},{"Run":0,"Lanes":0,"Size":{"Width":0,"Length":0},"Target":0}]',1,'clear-4: targets follow the orders and the racks');
CREATE TABLE plans (
    id    INTEGER PRIMARY KEY,
    at    INTEGER NOT NULL,
    glass TEXT NOT NULL,
    sizes TEXT NOT NULL,
    why   TEXT NOT NULL,
    who   TEXT NOT NULL
) STRICT;
INSERT INTO plans VALUES(2,1798113643484,'clear-4','[{"Width":128400000,"Length":80000000}]','the first sizes; waste 0.00% (0.00 m²), proved least','linectl');
INSERT INTO plans VALUES(8,1798113649999,'bronze-6','[{"Width":80000000,"Length":80000000}]','the first sizes; waste 49.53% (9.54 m²), proved least','linectl');
CREATE TABLE events (
    id   INTEGER PRIMARY KEY AUTOINCREMENT,
    at   INTEGER NOT NULL,
    kind TEXT NOT NULL,
    who  TEXT NOT NULL,
    text TEXT NOT NULL
) STRICT;
INSERT INTO events VALUES(1,1798113642098,'order','mqtt','finished, revision 1: 6 of 1070 × 1000, clear-4');
INSERT INTO events VALUES(2,1798113643484,'sizes','linectl','clear-4: now 3210 × 2000 (the first sizes; waste 0.00% (0.00 m²), proved least)');
INSERT INTO events VALUES(3,1798113647730,'cutting','local','table 1, clear-4 3210 × 2000: started 1 of pattern 97fc5173463efd63');
INSERT INTO events VALUES(4,1798113647737,'cutting','local','table 1, clear-4 3210 × 2000: cut 1 of pattern 97fc5173463efd63');
INSERT INTO events VALUES(5,1798113648983,'order','mqtt','door, revision 1: 60 of 800 × 1950, clear-4');
INSERT INTO events VALUES(6,1798113648983,'order','mqtt','shelf, revision 1: 90 of 600 × 1400, clear-4');
INSERT INTO events VALUES(7,1798113648983,'order','mqtt','a, revision 7: odd, revision 1: 80 of 700 × 500, clear-4');
INSERT INTO events VALUES(8,1798113648983,'order','mqtt','tint, revision 1: 12 of 900 × 900, bronze-6');
INSERT INTO events VALUES(9,1798113648983,'order','mqtt','a, revision 1: 7 of 500 × 500, clear-4');
INSERT INTO events VALUES(10,1798113649999,'sizes','linectl','bronze-6: now 2000 × 2000 (the first sizes; waste 49.53% (9.54 m²), proved least)');
INSERT INTO events VALUES(11,1798113651439,'order','mqtt','shelf, revision 2: 100 of 600 × 1400, clear-4');
INSERT INTO events VALUES(12,1798113653011,'campaign','local','clear-4: leaves the ribbon: Sun 27 Dec 12:00; returns: Tue 5 Jan 12:00');
INSERT INTO events VALUES(13,1798113653019,'campaign','local','bronze-6: leaves the ribbon: no date; returns: Mon 28 Dec 12:00');
INSERT INTO events VALUES(14,1798113653035,'order','local','shelf, revision 2: rushed');
INSERT INTO events VALUES(15,1798113655886,'cutting','local','table 1, clear-4 3210 × 2000: started 3 of pattern be977362c48c7b8e');
INSERT INTO events VALUES(16,1798113655896,'cutting','local','table 1, clear-4 3210 × 2000: cut 1 of pattern be977362c48c7b8e');
INSERT INTO events VALUES(17,1798113655904,'broken','local','table 1, clear-4 3210 × 2000: a pane of a, revision 7: odd is broken: dropped');
INSERT INTO events VALUES(18,1798113655913,'cutting','local','table 1, clear-4 3210 × 2000: cut 1 of pattern be977362c48c7b8e');
INSERT INTO events VALUES(19,1798113655919,'cutting','local','table 1, clear-4 3210 × 2000: a flaw at 850, 650 leaves 17 panes of 10 on a sheet of pattern be977362c48c7b8e');
INSERT INTO events VALUES(20,1798113657443,'cutting','local','table 2, clear-4 3210 × 2000: started 1 of pattern 054b3ef91909badb');
INSERT INTO events VALUES(21,1798113657455,'cutting','local','table 2, clear-4 3210 × 2000: cut 1 of pattern 054b3ef91909badb');
INSERT INTO events VALUES(22,1798113657472,'note','local','Table 1 has a flawed blank in hand.');
INSERT INTO events VALUES(23,1798113657485,'duplicate','mqtt','finished, revision 1: dropped (6 of 1070 × 1001, clear-4): this revision is stored with other values: raise the revision to change the order');
INSERT INTO events VALUES(24,1798113657485,'alarm','linectl','Order finished, revision 1 (6 of 1070 × 1001, clear-4) was dropped, as revision 1 is stored with other values. If it is to be cut, send it with a higher revision or a new id. The history lists any others.');
CREATE TABLE shifts (
    id    INTEGER PRIMARY KEY,
    began INTEGER NOT NULL,
    ends  INTEGER NOT NULL,
    tally TEXT NOT NULL
) STRICT;
INSERT INTO shifts VALUES(1,1798092000000,1798135200000,'{"BlanksMade":21,"SheetsCut":4,"PanesCut":34,"PanesBroken":1,"BlanksBroken":0,"Made":134.82,"Corrected":0,"Panes":23.07,"Planned":1.955,"Lost":0.35}');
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
INSERT INTO entries VALUES(1,1798113646373,1,'made','plc','','clear-4','','',0);
INSERT INTO entries VALUES(2,1798113647737,1,'cut','local','','clear-4','1','97fc5173463efd63',0);
INSERT INTO entries VALUES(3,1798113654475,1,'made','plc','','clear-4','','',0);
INSERT INTO entries VALUES(4,1798113655896,1,'cut','local','','clear-4','1','be977362c48c7b8e',0);
INSERT INTO entries VALUES(5,1798113655904,1,'broken','local','dropped','clear-4','1','be977362c48c7b8e',0);
INSERT INTO entries VALUES(6,1798113655913,1,'cut','local','','clear-4','1','be977362c48c7b8e',0);
INSERT INTO entries VALUES(7,1798113657455,1,'cut','local','','clear-4','2','054b3ef91909badb',0);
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
INSERT INTO moves VALUES(1,0,'ribbon','rack','',128400000,80000000,0,1,6420000,0);
INSERT INTO moves VALUES(2,0,'rack','table','',128400000,80000000,0,1,6420000,0);
INSERT INTO moves VALUES(2,1,'table','good','finished',42800000,40000000,0,6,6420000,0);
INSERT INTO moves VALUES(3,0,'ribbon','rack','',128400000,80000000,0,20,128400000,0);
INSERT INTO moves VALUES(4,0,'rack','table','',128400000,80000000,0,1,6420000,0);
INSERT INTO moves VALUES(4,1,'table','good','a, revision 7: odd',28000000,20000000,0,3,1050000,0);
INSERT INTO moves VALUES(4,2,'table','good','a',20000000,20000000,0,2,500000,0);
INSERT INTO moves VALUES(4,3,'table','good','shelf',24000000,56000000,0,5,4200000,0);
INSERT INTO moves VALUES(4,4,'table','offcut','',0,0,0,0,670000,0);
INSERT INTO moves VALUES(5,0,'table','broken','a, revision 7: odd',28000000,20000000,0,1,350000,0);
INSERT INTO moves VALUES(6,0,'rack','table','',128400000,80000000,0,1,6420000,0);
INSERT INTO moves VALUES(6,1,'table','good','a, revision 7: odd',28000000,20000000,0,2,700000,0);
INSERT INTO moves VALUES(6,2,'table','good','a',20000000,20000000,0,2,500000,0);
INSERT INTO moves VALUES(6,3,'table','good','shelf',24000000,56000000,0,5,4200000,0);
INSERT INTO moves VALUES(6,4,'table','offcut','',0,0,0,0,670000,0);
INSERT INTO moves VALUES(7,0,'rack','table','',128400000,80000000,0,1,6420000,0);
INSERT INTO moves VALUES(7,1,'table','good','shelf',24000000,56000000,0,5,4200000,0);
INSERT INTO moves VALUES(7,2,'table','good','a, revision 7: odd',28000000,20000000,0,3,1050000,0);
INSERT INTO moves VALUES(7,3,'table','good','a',20000000,20000000,0,1,250000,0);
INSERT INTO moves VALUES(7,4,'table','rack','',24400000,20000000,20811,1,305000,0);
INSERT INTO moves VALUES(7,5,'table','offcut','',0,0,0,0,615000,0);
CREATE TABLE remnants (
    glass  TEXT NOT NULL,
    width  INTEGER NOT NULL,
    length INTEGER NOT NULL,
    racked INTEGER NOT NULL,
    count  INTEGER NOT NULL,
    PRIMARY KEY (glass, width, length, racked)
) STRICT, WITHOUT ROWID;
INSERT INTO remnants VALUES('clear-4',24400000,20000000,20811,1);
CREATE TABLE piles (
    order_id TEXT PRIMARY KEY,
    moved    INTEGER NOT NULL, -- when they last changed
    state    TEXT NOT NULL
) STRICT, WITHOUT ROWID;
INSERT INTO piles VALUES('a',1798113657455,'[{"Glass":"clear-4","Size":{"Width":20000000,"Length":20000000},"Place":"good","Amount":{"Count":5,"MM2":1250000}}]');
INSERT INTO piles VALUES('a, revision 7: odd',1798113657455,'[{"Glass":"clear-4","Size":{"Width":28000000,"Length":20000000},"Place":"good","Amount":{"Count":8,"MM2":2800000}}]');
INSERT INTO piles VALUES('finished',1798113647737,'[{"Glass":"clear-4","Size":{"Width":42800000,"Length":40000000},"Place":"good","Amount":{"Count":6,"MM2":6420000}}]');
INSERT INTO piles VALUES('shelf',1798113657455,'[{"Glass":"clear-4","Size":{"Width":24000000,"Length":56000000},"Place":"good","Amount":{"Count":15,"MM2":12600000}}]');
CREATE TABLE figures (
    shift INTEGER PRIMARY KEY,
    state TEXT NOT NULL
) STRICT;
INSERT INTO figures VALUES(1,'[{"From":"ribbon","To":"rack","Amount":{"Count":21,"MM2":134820000}},{"From":"rack","To":"table","Amount":{"Count":4,"MM2":25680000}},{"From":"table","To":"good","Amount":{"Count":34,"MM2":23070000}},{"From":"table","To":"offcut","Amount":{"Count":0,"MM2":1955000}},{"From":"table","To":"broken","Amount":{"Count":1,"MM2":350000}},{"From":"table","To":"rack","Amount":{"Count":1,"MM2":305000}}]');
CREATE TABLE steps (
    at_table TEXT PRIMARY KEY,
    state    TEXT NOT NULL
) STRICT;
INSERT INTO steps VALUES('1','null');
INSERT INTO steps VALUES('2','[{"Sheets":1,"Entries":[{"ID":7,"At":"2026-12-24T12:00:57.455789292Z","Shift":1,"Kind":"cut","Who":"local","Glass":"clear-4","Table":"2","Pattern":"054b3ef91909badb","Moves":[{"From":"rack","To":"table","Size":{"Width":128400000,"Length":80000000},"Amount":{"Count":1,"MM2":6420000}},{"From":"table","To":"good","Order":"shelf","Size":{"Width":24000000,"Length":56000000},"Amount":{"Count":5,"MM2":4200000}},{"From":"table","To":"good","Order":"a, revision 7: odd","Size":{"Width":28000000,"Length":20000000},"Amount":{"Count":3,"MM2":1050000}},{"From":"table","To":"good","Order":"a","Size":{"Width":20000000,"Length":20000000},"Amount":{"Count":1,"MM2":250000}},{"From":"table","To":"rack","Size":{"Width":24400000,"Length":20000000},"Racked":20811,"Amount":{"Count":1,"MM2":305000}},{"From":"table","To":"offcut","Amount":{"Count":0,"MM2":615000}}]}]}]');
CREATE TABLE origins (
    order_id     TEXT PRIMARY KEY,
    rotate_unset INTEGER NOT NULL,
    seen         TEXT NOT NULL
) STRICT, WITHOUT ROWID;
INSERT INTO origins VALUES('a',1,'[14312160355419653484]');
INSERT INTO origins VALUES('a, revision 7: odd',1,'[16920260111219818840]');
INSERT INTO origins VALUES('door',1,'[10299081167651463572]');
INSERT INTO origins VALUES('finished',1,'[7192866341501383453,14468810956980405593]');
INSERT INTO origins VALUES('shelf',1,'[14635285433142898709,16789829388383155872]');
INSERT INTO origins VALUES('tint',1,'[13299114364183281330]');
CREATE TABLE settings (
    glass TEXT PRIMARY KEY,
    state TEXT NOT NULL
) STRICT;
INSERT INTO settings VALUES('clear-4','{"Line":{"Min":{"Width":40000000,"Length":40000000},"Max":{"Width":128400000,"Length":128400000},"Step":4000,"Ribbon":{"Width":128400000,"Lanes":1,"Credit":0}},"Code":1,"Mixed":true,"Own":false,"Rules":{"Trim":0,"MinBreak":800000,"Grind":0,"Stages":3,"MaxOrders":0,"Unit":""},"Blanks":2,"Keep":[{"Width":128400000,"Length":80000000}],"Catalogue":[{"Width":128400000,"Length":80000000},{"Width":128400000,"Length":96000000}],"MaxChanges":12}');
INSERT INTO settings VALUES('bronze-6','{"Line":{"Min":{"Width":40000000,"Length":40000000},"Max":{"Width":128400000,"Length":128400000},"Step":4000,"Ribbon":{"Width":128400000,"Lanes":1,"Credit":0}},"Code":2,"Mixed":false,"Own":false,"Rules":{"Trim":0,"MinBreak":0,"Grind":0,"Stages":3,"MaxOrders":0,"Unit":""},"Blanks":2,"Keep":null,"Catalogue":[{"Width":80000000,"Length":80000000}],"MaxChanges":12}');
CREATE TABLE floor (
    name  TEXT PRIMARY KEY,
    state TEXT NOT NULL
) STRICT;
INSERT INTO floor VALUES('','{"Open":{"1":["a, revision 7: odd","a","shelf"],"2":["shelf","a, revision 7: odd","a"]},"Places":{"1":[{"Number":1,"Order":"shelf","Holds":true,"FirstPiece":1},{"Number":2,"Order":"a, revision 7: odd","Holds":true,"FirstPiece":7},{"Number":3,"Order":"a","Holds":true,"FirstPiece":5}],"2":[{"Number":1,"Order":"shelf","Holds":true,"FirstPiece":11},{"Number":2,"Order":"a, revision 7: odd","Holds":true,"FirstPiece":22},{"Number":3,"Order":"a","Holds":true,"FirstPiece":7}]},"Flaws":{"1":[{"At":{"X":34000000,"Y":26000000,"Size":{"Width":4000000,"Length":4000000}},"Before":{"Blank":{"Width":128400000,"Length":80000000},"Count":3,"Panes":[{"Order":"a, revision 7: odd","X":0,"Y":0,"Size":{"Width":28000000,"Length":20000000}},{"Order":"a, revision 7: odd","X":28000000,"Y":0,"Size":{"Width":28000000,"Length":20000000}},{"Order":"a, revision 7: odd","X":56000000,"Y":0,"Size":{"Width":28000000,"Length":20000000}},{"Order":"a","X":84000000,"Y":0,"Size":{"Width":20000000,"Length":20000000}},{"Order":"a","X":104000000,"Y":0,"Size":{"Width":20000000,"Length":20000000}},{"Order":"shelf","X":0,"Y":20000000,"Size":{"Width":24000000,"Length":56000000}},{"Order":"shelf","X":24000000,"Y":20000000,"Size":{"Width":24000000,"Length":56000000}},{"Order":"shelf","X":48000000,"Y":20000000,"Size":{"Width":24000000,"Length":56000000}},{"Order":"shelf","X":72000000,"Y":20000000,"Size":{"Width":24000000,"Length":56000000}},{"Order":"shelf","X":96000000,"Y":20000000,"Size":{"Width":24000000,"Length":56000000}}],"Cuts":[{"Stage":1,"X1":0,"Y1":20000000,"X2":128400000,"Y2":20000000,"Piece":{"X":0,"Y":0,"Size":{"Width":128400000,"Length":80000000}}},{"Stage":1,"X1":0,"Y1":76000000,"X2":128400000,"Y2":76000000,"Piece":{"X":0,"Y":20000000,"Size":{"Width":128400000,"Length":60000000}}},{"Stage":2,"X1":28000000,"Y1":0,"X2":28000000,"Y2":20000000,"Piece":{"X":0,"Y":0,"Size":{"Width":128400000,"Length":20000000}}},{"Stage":2,"X1":56000000,"Y1":0,"X2":56000000,"Y2":20000000,"Piece":{"X":28000000,"Y":0,"Size":{"Width":100400000,"Length":20000000}}},{"Stage":2,"X1":84000000,"Y1":0,"X2":84000000,"Y2":20000000,"Piece":{"X":56000000,"Y":0,"Size":{"Width":72400000,"Length":20000000}}},{"Stage":2,"X1":104000000,"Y1":0,"X2":104000000,"Y2":20000000,"Piece":{"X":84000000,"Y":0,"Size":{"Width":44400000,"Length":20000000}}},{"Stage":2,"X1":124000000,"Y1":0,"X2":124000000,"Y2":20000000,"Piece":{"X":104000000,"Y":0,"Size":{"Width":24400000,"Length":20000000}}},{"Stage":2,"X1":24000000,"Y1":20000000,"X2":24000000,"Y2":76000000,"Piece":{"X":0,"Y":20000000,"Size":{"Width":128400000,"Length":56000000}}},{"Stage":2,"X1":48000000,"Y1":20000000,"X2":48000000,"Y2":76000000,"Piece":{"X":24000000,"Y":20000000,"Size":{"Width":104400000,"Length":56000000}}},{"Stage":2,"X1":72000000,"Y1":20000000,"X2":72000000,"Y2":76000000,"Piece":{"X":48000000,"Y":20000000,"Size":{"Width":80400000,"Length":56000000}}},{"Stage":2,"X1":96000000,"Y1":20000000,"X2":96000000,"Y2":76000000,"Piece":{"X":72000000,"Y":20000000,"Size":{"Width":56400000,"Length":56000000}}},{"Stage":2,"X1":120000000,"Y1":20000000,"X2":120000000,"Y2":76000000,"Piece":{"X":96000000,"Y":20000000,"Size":{"Width":32400000,"Length":56000000}}}],"Offcuts":[{"X":0,"Y":76000000,"Size":{"Width":128400000,"Length":4000000}},{"X":124000000,"Y":0,"Size":{"Width":4400000,"Length":20000000}},{"X":120000000,"Y":20000000,"Size":{"Width":8400000,"Length":56000000}}]},"Done":2,"Undo":[{"Sheets":1,"Entries":[{"ID":4,"At":"2026-12-24T12:00:55.896134418Z","Shift":1,"Kind":"cut","Who":"local","Glass":"clear-4","Table":"1","Pattern":"be977362c48c7b8e","Moves":[{"From":"rack","To":"table","Size":{"Width":128400000,"Length":80000000},"Amount":{"Count":1,"MM2":6420000}},{"From":"table","To":"good","Order":"a, revision 7: odd","Size":{"Width":28000000,"Length":20000000},"Amount":{"Count":3,"MM2":1050000}},{"From":"table","To":"good","Order":"a","Size":{"Width":20000000,"Length":20000000},"Amount":{"Count":2,"MM2":500000}},{"From":"table","To":"good","Order":"shelf","Size":{"Width":24000000,"Length":56000000},"Amount":{"Count":5,"MM2":4200000}},{"From":"table","To":"offcut","Amount":{"Count":0,"MM2":670000}}]}]},{"Pane":1,"InHand":true,"Entries":[{"ID":5,"At":"2026-12-24T12:00:55.904898318Z","Shift":1,"Kind":"broken","Who":"local","Why":"dropped","Glass":"clear-4","Table":"1","Pattern":"be977362c48c7b8e","Moves":[{"From":"table","To":"broken","Order":"a, revision 7: odd","Size":{"Width":28000000,"Length":20000000},"Amount":{"Count":1,"MM2":350000}}]}]},{"Sheets":1,"Entries":[{"ID":6,"At":"2026-12-24T12:00:55.913561419Z","Shift":1,"Kind":"cut","Who":"local","Glass":"clear-4","Table":"1","Pattern":"be977362c48c7b8e","Moves":[{"From":"rack","To":"table","Size":{"Width":128400000,"Length":80000000},"Amount":{"Count":1,"MM2":6420000}},{"From":"table","To":"good","Order":"a, revision 7: odd","Size":{"Width":28000000,"Length":20000000},"Amount":{"Count":2,"MM2":700000}},{"From":"table","To":"good","Order":"a","Size":{"Width":20000000,"Length":20000000},"Amount":{"Count":2,"MM2":500000}},{"From":"table","To":"good","Order":"shelf","Size":{"Width":24000000,"Length":56000000},"Amount":{"Count":5,"MM2":4200000}},{"From":"table","To":"offcut","Amount":{"Count":0,"MM2":670000}}]}]}]}]},"Pieces":{"a":7,"a, revision 7: odd":24,"shelf":15},"RaisedAt":{"order-dropped":"2026-12-24T12:00:57.485313886Z"},"Rushed":["shelf"],"Campaigns":{"bronze-6":{"Until":"0001-01-01T00:00:00Z","Returns":"2026-12-28T12:00:53Z"},"clear-4":{"Until":"2026-12-27T12:00:53Z","Returns":"2027-01-05T12:00:53Z"}},"TablePace":{"Amount":24.919820639999998,"Seconds":0.044893937047928004,"Readings":4},"Speeds":{},"Odometer":{"Known":false,"Reading":0,"Unused":0},"RunNotes":{},"Rehearsed":null,"StaleSession":false}');
CREATE TABLE notices (
    number   INTEGER PRIMARY KEY,
    order_id TEXT NOT NULL,
    subject  TEXT NOT NULL,
    state    TEXT NOT NULL,
    UNIQUE (order_id, subject)
) STRICT;
CREATE TABLE handovers (
    shift INTEGER PRIMARY KEY,
    state TEXT NOT NULL
) STRICT;
INSERT INTO handovers VALUES(1,'{"Taken":"0001-01-01T00:00:00Z","Open":0,"Late":null,"LateAll":0,"Batches":null,"Alarms":null,"Notes":[{"At":"2026-12-24T12:00:57.472985339Z","Who":"local","Text":"Table 1 has a flawed blank in hand."}]}');
DELETE FROM sqlite_sequence;
INSERT INTO sqlite_sequence VALUES('events',24);
CREATE INDEX open_orders ON orders (id) WHERE cut < quantity;
CREATE INDEX open_runs ON runs (id) WHERE closed = 0;
CREATE INDEX events_by_kind ON events (kind, id);
CREATE INDEX counts_by_shift ON entries (shift) WHERE kind = 'counted';
CREATE INDEX moves_by_order ON moves (order_id, entry) WHERE order_id != '';
CREATE INDEX events_of_orders ON events (text) WHERE kind IN ('order', 'duplicate');
COMMIT;

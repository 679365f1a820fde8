(* The PLC's side of linectl's handshake, as described in plc.md, with every optional
   register. commissioning.md says what it has run on. Call it once a scan, and make
   none of its variables RETAIN. 32-bit values have the high word first.

   The cold end's program, at each cross cut:
   1. reports the row just cut in CutRun and CutBlanks, with BetweenBlanks TRUE;
   2. calls the block;
   3. picks a slot that is Wanted, and keeps its Run with each of those blanks.
   When a blank is stacked or rejected, it reports that Run. *)

TYPE
    LinectlSlot : STRUCT
        Run    : UINT;
        Lanes  : UINT;
        Width  : UDINT; (* 0.1 mm *)
        Length : UDINT;
        Target : UDINT;
    END_STRUCT;
    LinectlTally : STRUCT
        Run      : UINT;
        Good     : UDINT; (* stacked *)
        Rejected : UDINT;
        UnderWay : UDINT; (* cut, and neither yet *)
        Pitch    : UDINT; (* 0.1 mm of ribbon for each blank *)
    END_STRUCT;
    LinectlRegisters : ARRAY[0..317] OF WORD;
    LinectlRecipe    : ARRAY[0..11] OF LinectlSlot;
    LinectlFlags     : ARRAY[0..11] OF BOOL;
END_TYPE

FUNCTION LinectlPair : UDINT
VAR_INPUT
    High, Low : WORD;
END_VAR
LinectlPair := WORD_TO_UDINT(High) * 65536 + WORD_TO_UDINT(Low);
END_FUNCTION

FUNCTION LinectlHigh : WORD
VAR_INPUT
    Value : UDINT;
END_VAR
LinectlHigh := UDINT_TO_WORD(Value / 65536);
END_FUNCTION

FUNCTION LinectlLow : WORD
VAR_INPUT
    Value : UDINT;
END_VAR
LinectlLow := UDINT_TO_WORD(Value MOD 65536);
END_FUNCTION

FUNCTION_BLOCK Linectl
VAR_IN_OUT
    Registers : LinectlRegisters; (* mapped to the holding registers from base *)
END_VAR
VAR_INPUT
    State       : UINT; (* 0 stopped, 1 running, 2 local control, 3 fault *)
    RibbonGlass : UINT; (* 0 between campaigns *)
    MinWidth, MaxWidth, MinLength, MaxLength : UDINT; (* 0.1 mm *)
    NetWidth      : UDINT; (* 0.1 mm; 0 for no limit on lanes *)
    BetweenBlanks : BOOL;  (* no blank is at the cutter; TRUE for at least the scan of each cross cut *)
    (* What happened in this scan. Every blank that is cut must be stacked or rejected in the end. *)
    CutRun, CutBlanks           : UINT;
    StackedRun, StackedBlanks   : UINT;
    RejectedRun, RejectedBlanks : UINT;
    HasTravel : BOOL;
    Travel    : UDINT; (* of the ribbon past the cutter, in mm; it may wrap *)
END_VAR
VAR_OUTPUT
    Slots  : LinectlRecipe; (* the recipe in force *)
    Wanted : LinectlFlags;  (* cut another row of this slot *)
    Silent : BOOL;          (* no heartbeat for 10 s; the recipe stays in force *)
END_VAR
VAR CONSTANT
    FillerTarget : UDINT := 4294967295;
END_VAR
VAR
    Copy  : ARRAY[0..100] OF WORD;
    Next  : LinectlRecipe;
    Tally : ARRAY[0..23] OF LinectlTally; (* each slot's run, then at 12 more its previous one *)
    Commit, LastCommit, Judged, NextSequence, Sequence, NextGlass, Glass, LastBeat, Crc : WORD;
    Draining, Refused, Mask : WORD;
    Verdict, Heartbeat : UINT;
    Arrived, OnTheWay  : UDINT;
    Started, Within, OrderWanted : BOOL;
    Watch   : TON;
    i, k, n : INT;
END_VAR

(* The registers may have outlived a restart, and the counts have not. So the commit that
   is there is old, and linectl must send what is still missing. *)
IF NOT Started THEN
    LastCommit := Registers[1];
    Started := TRUE;
END_IF;

FOR i := 0 TO 23 DO
    IF Tally[i].Run <> 0 THEN
        Arrived := 0;
        IF CutRun = Tally[i].Run THEN
            Tally[i].UnderWay := Tally[i].UnderWay + UINT_TO_UDINT(CutBlanks);
        END_IF;
        IF StackedRun = Tally[i].Run THEN
            Tally[i].Good := Tally[i].Good + UINT_TO_UDINT(StackedBlanks);
            Arrived := UINT_TO_UDINT(StackedBlanks);
        END_IF;
        IF RejectedRun = Tally[i].Run THEN
            Tally[i].Rejected := Tally[i].Rejected + UINT_TO_UDINT(RejectedBlanks);
            Arrived := Arrived + UINT_TO_UDINT(RejectedBlanks);
        END_IF;
        Tally[i].UnderWay := Tally[i].UnderWay - MIN(Arrived, Tally[i].UnderWay);
    END_IF;
END_FOR;

Commit := Registers[1];
IF Commit <> LastCommit AND Commit <> 0 THEN
    (* Judge a copy, which no later write can change. *)
    FOR i := 0 TO 100 DO
        Copy[i] := Registers[10 + i];
    END_FOR;

    Crc := 16#FFFF;
    FOR i := 0 TO 199 DO
        IF i MOD 2 = 0 THEN
            Crc := Crc XOR SHR(Copy[i / 2], 8);
        ELSE
            Crc := Crc XOR (Copy[i / 2] AND 16#00FF);
        END_IF;
        FOR k := 1 TO 8 DO
            IF (Crc AND 1) = 1 THEN
                Crc := SHR(Crc, 1) XOR 16#A001;
            ELSE
                Crc := SHR(Crc, 1);
            END_IF;
        END_FOR;
    END_FOR;

    IF Crc <> Copy[100] OR Copy[1] <> Commit THEN
        Verdict := 2;
    ELSIF Copy[0] <> 1 THEN
        Verdict := 5;
    ELSIF State = 2 THEN
        Verdict := 4;
    ELSE
        (* Limits are judged slot by slot below, so that a stop always gets through. *)
        Verdict := 1;
        NextSequence := Commit;
        NextGlass := Copy[2];
        FOR i := 0 TO 11 DO
            n := 4 + 8 * i;
            Next[i].Run    := WORD_TO_UINT(Copy[n]);
            Next[i].Lanes  := WORD_TO_UINT(Copy[n + 1]);
            Next[i].Width  := LinectlPair(Copy[n + 2], Copy[n + 3]);
            Next[i].Length := LinectlPair(Copy[n + 4], Copy[n + 5]);
            Next[i].Target := LinectlPair(Copy[n + 6], Copy[n + 7]);
            (* A stop does not wait for the cross cut. *)
            IF Next[i].Run = Slots[i].Run THEN
                Slots[i].Target := MIN(Slots[i].Target, Next[i].Target);
            ELSE
                Slots[i].Target := 0;
            END_IF;
        END_FOR;
    END_IF;
    Judged := Commit;
END_IF;
LastCommit := Commit;

IF BetweenBlanks AND NextSequence <> 0 THEN
    FOR i := 0 TO 11 DO
        IF Next[i].Run <> Slots[i].Run THEN
            Tally[i + 12].Run      := Tally[i].Run;
            Tally[i + 12].Good     := Tally[i].Good;
            Tally[i + 12].Rejected := Tally[i].Rejected;
            Tally[i + 12].UnderWay := Tally[i].UnderWay;
            Tally[i + 12].Pitch    := Tally[i].Pitch;
            Tally[i].Run      := Next[i].Run;
            Tally[i].Good     := 0;
            Tally[i].Rejected := 0;
            Tally[i].UnderWay := 0;
        END_IF;
        Slots[i].Run    := Next[i].Run;
        Slots[i].Lanes  := Next[i].Lanes;
        Slots[i].Width  := Next[i].Width;
        Slots[i].Length := Next[i].Length;
        Slots[i].Target := Next[i].Target;
        Tally[i].Pitch  := Next[i].Length / MAX(UINT_TO_UDINT(Next[i].Lanes), 1);
    END_FOR;
    Sequence := NextSequence;
    Glass := NextGlass;
    NextSequence := 0;
END_IF;

(* A rejected blank is no longer under way, so it is wanted again. *)
Draining := 0;
Refused := 0;
OnTheWay := 0;
OrderWanted := FALSE;
Mask := 1;
FOR i := 0 TO 11 DO
    Within := Slots[i].Lanes > 0 AND Slots[i].Length > 0
        AND Slots[i].Width >= MinWidth AND Slots[i].Width <= MaxWidth
        AND Slots[i].Length >= MinLength AND Slots[i].Length <= MaxLength
        AND (NetWidth = 0 OR UINT_TO_UDINT(Slots[i].Lanes) * Slots[i].Width <= NetWidth);
    IF Slots[i].Run <> 0 AND NOT Within THEN
        Refused := Refused OR Mask;
    END_IF;
    IF Tally[i + 12].UnderWay > 0 THEN
        Draining := Draining OR Mask;
    END_IF;
    Wanted[i] := Within AND State = 1 AND WORD_TO_UINT(Glass) = RibbonGlass
        AND Tally[i].Good + Tally[i].UnderWay < Slots[i].Target;
    OrderWanted := OrderWanted OR (Wanted[i] AND Slots[i].Target <> FillerTarget);
    OnTheWay := OnTheWay + Tally[i].UnderWay * Tally[i].Pitch + Tally[i + 12].UnderWay * Tally[i + 12].Pitch;
    Mask := SHL(Mask, 1);
END_FOR;
FOR i := 0 TO 11 DO
    IF OrderWanted AND Slots[i].Target = FillerTarget THEN
        Wanted[i] := FALSE;
    END_IF;
END_FOR;

Watch(IN := Registers[0] = LastBeat, PT := T#10s);
Silent := Watch.Q;
LastBeat := Registers[0];

IF Heartbeat = 65535 THEN
    Heartbeat := 0;
ELSE
    Heartbeat := Heartbeat + 1;
END_IF;
Registers[200] := 16#4C31;
Registers[201] := UINT_TO_WORD(Heartbeat);
Registers[202] := UINT_TO_WORD(State);
Registers[203] := Judged;
Registers[204] := UINT_TO_WORD(Verdict);
Registers[205] := Sequence;
Registers[206] := UINT_TO_WORD(RibbonGlass);
IF HasTravel THEN
    Registers[207] := 16#453F;
ELSE
    Registers[207] := 16#453D;
END_IF;
FOR i := 0 TO 11 DO
    n := 208 + 6 * i;
    Registers[n]     := UINT_TO_WORD(Tally[i].Run);
    Registers[n + 1] := LinectlHigh(Tally[i].Good);
    Registers[n + 2] := LinectlLow(Tally[i].Good);
    Registers[n + 3] := UINT_TO_WORD(Tally[i + 12].Run);
    Registers[n + 4] := LinectlHigh(Tally[i + 12].Good);
    Registers[n + 5] := LinectlLow(Tally[i + 12].Good);
    Registers[294 + 2 * i] := LinectlLow(Tally[i].Rejected);
    Registers[295 + 2 * i] := LinectlLow(Tally[i + 12].Rejected);
END_FOR;
Registers[280] := Draining;
Registers[281] := Refused;
Registers[282] := LinectlHigh(Travel - OnTheWay / 10);
Registers[283] := LinectlLow(Travel - OnTheWay / 10);
Registers[284] := LinectlHigh(NetWidth);
Registers[285] := LinectlLow(NetWidth);
Registers[286] := LinectlHigh(MinWidth);
Registers[287] := LinectlLow(MinWidth);
Registers[288] := LinectlHigh(MaxWidth);
Registers[289] := LinectlLow(MaxWidth);
Registers[290] := LinectlHigh(MinLength);
Registers[291] := LinectlLow(MinLength);
Registers[292] := LinectlHigh(MaxLength);
Registers[293] := LinectlLow(MaxLength);
END_FUNCTION_BLOCK

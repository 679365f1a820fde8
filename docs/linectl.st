(* The PLC's side of linectl's handshake, as described in plc.md.
   NOT YET RUN ON A PLC: review it, and adapt it to your runtime.
   Call it once a scan. 32-bit values have the high word first. *)

TYPE LinectlSlot :
STRUCT
    Run    : UINT;
    Lanes  : UINT;
    Width  : UDINT; (* 0.1 mm *)
    Length : UDINT;
    Target : UDINT;
END_STRUCT
END_TYPE

FUNCTION LinectlPair : UDINT
VAR_INPUT
    High, Low : WORD;
END_VAR
LinectlPair := WORD_TO_UDINT(High) * 65536 + WORD_TO_UDINT(Low);
END_FUNCTION

FUNCTION_BLOCK Linectl
VAR_IN_OUT
    Registers : ARRAY[0..279] OF WORD; (* mapped to the holding registers from base *)
END_VAR
VAR_INPUT
    State         : UINT;  (* 0 stopped, 1 running, 2 local control, 3 fault *)
    RibbonGlass   : UINT;
    MinWidth, MaxWidth, MinLength, MaxLength, NetWidth : UDINT; (* 0.1 mm *)
    BetweenBlanks : BOOL;  (* no blank is under way; TRUE for at least the scan of each cross cut *)
    CutSlot       : INT;   (* the slot that CutBlanks belong to, 0 to 11 *)
    CutBlanks     : UINT;  (* blanks finished in this scan *)
END_VAR
VAR_OUTPUT
    Slots  : ARRAY[0..11] OF LinectlSlot; (* the recipe in force *)
    Wanted : ARRAY[0..11] OF BOOL;        (* cut another blank of this slot *)
    Silent : BOOL;                        (* no heartbeat for 5 s; the recipe stays in force *)
END_VAR
VAR
    Copy        : ARRAY[0..100] OF WORD;
    Offered     : ARRAY[0..11] OF LinectlSlot;
    Next        : ARRAY[0..11] OF LinectlSlot;
    Count       : ARRAY[0..11] OF UDINT;
    FinalCount  : ARRAY[0..11] OF UDINT;
    PreviousRun : ARRAY[0..11] OF UINT;
    Commit, LastCommit, Judged, NextSequence, Sequence, NextGlass, Glass, LastBeat, Crc : WORD;
    Verdict, Heartbeat, Used : UINT;
    Within  : BOOL;
    Watch   : TON;
    i, k, n : INT;
END_VAR

(* Count first: these blanks belong to the run that was in force when they were begun. *)
IF CutBlanks > 0 AND CutSlot >= 0 AND CutSlot <= 11 THEN
    Count[CutSlot] := Count[CutSlot] + UINT_TO_UDINT(CutBlanks);
END_IF;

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

    Used := 0;
    Within := TRUE;
    FOR i := 0 TO 11 DO
        n := 4 + 8 * i;
        Offered[i].Run    := WORD_TO_UINT(Copy[n]);
        Offered[i].Lanes  := WORD_TO_UINT(Copy[n + 1]);
        Offered[i].Width  := LinectlPair(Copy[n + 2], Copy[n + 3]);
        Offered[i].Length := LinectlPair(Copy[n + 4], Copy[n + 5]);
        Offered[i].Target := LinectlPair(Copy[n + 6], Copy[n + 7]);
        IF Offered[i].Run <> 0 THEN
            Used := Used + 1;
            Within := Within AND Offered[i].Lanes > 0
                AND Offered[i].Width >= MinWidth AND Offered[i].Width <= MaxWidth
                AND Offered[i].Length >= MinLength AND Offered[i].Length <= MaxLength
                AND UINT_TO_UDINT(Offered[i].Lanes) * Offered[i].Width <= NetWidth;
        END_IF;
    END_FOR;

    IF Crc <> Copy[100] OR Copy[1] <> Commit THEN
        Verdict := 2;
    ELSIF Copy[0] <> 1 THEN
        Verdict := 5;
    ELSIF State = 2 THEN
        Verdict := 4;
    ELSIF NOT Within OR Used <> WORD_TO_UINT(Copy[3]) THEN
        Verdict := 3;
    ELSE
        Verdict := 1;
        Next := Offered;
        NextSequence := Commit;
        NextGlass := Copy[2];
    END_IF;
    Judged := Commit;
END_IF;
LastCommit := Commit;

IF BetweenBlanks AND NextSequence <> 0 THEN
    FOR i := 0 TO 11 DO
        IF Next[i].Run <> Slots[i].Run THEN
            PreviousRun[i] := Slots[i].Run;
            FinalCount[i] := Count[i];
            Count[i] := 0;
        END_IF;
    END_FOR;
    Slots := Next;
    Sequence := NextSequence;
    Glass := NextGlass;
    NextSequence := 0;
END_IF;

Watch(IN := Registers[0] = LastBeat, PT := T#5s);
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
Registers[207] := 0;
FOR i := 0 TO 11 DO
    Wanted[i] := State = 1 AND WORD_TO_UINT(Glass) = RibbonGlass AND Count[i] < Slots[i].Target;
    n := 208 + 6 * i;
    Registers[n]     := UINT_TO_WORD(Slots[i].Run);
    Registers[n + 1] := UDINT_TO_WORD(Count[i] / 65536);
    Registers[n + 2] := UDINT_TO_WORD(Count[i] MOD 65536);
    Registers[n + 3] := UINT_TO_WORD(PreviousRun[i]);
    Registers[n + 4] := UDINT_TO_WORD(FinalCount[i] / 65536);
    Registers[n + 5] := UDINT_TO_WORD(FinalCount[i] MOD 65536);
END_FOR;
END_FUNCTION_BLOCK

-- How the floor stood at the end of each shift, and its crew's notes.
CREATE TABLE handovers (
    shift INTEGER PRIMARY KEY,
    state TEXT NOT NULL
) STRICT;

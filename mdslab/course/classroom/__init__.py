"""From a course platform's download to each student's work, and from there to marks.

`download` reads the files, `platforms` and `owners` say whose they are, and `submissions` picks
the attempts that count. `progress` stops there. For `collect`, `repairing` makes a notebook fit
for nbgrader, and `collecting` writes it to the folder that `roster` names. `reviewing` comes last.
"""

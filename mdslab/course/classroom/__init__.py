"""From a course platform's download to each student's work, and from there to nbgrader.

`download` reads the files, `platforms` and `owners` say whose they are, and `submissions` picks
the attempts that count. `progress` stops there. `collect` goes on: `placing` and `choosing` find
the answers, `rebuilding` puts them into a clean notebook, and `collecting` writes it.
"""

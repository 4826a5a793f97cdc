sig A {}
asert typo {} -- ERROR "did you mean assert?"
run {}
/* to do -- ERROR "never closed"

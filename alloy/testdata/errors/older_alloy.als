sig State {}
pred stutter[s, s': State] { s = s' } -- WARNING "read as Alloy 4 or 5"
run stutter

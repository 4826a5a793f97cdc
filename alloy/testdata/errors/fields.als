fun small: set Int { 0 + 1 }
sig A { n: small } -- ERROR "only a field defined with = may call"
sig B { pick: pool, pool: set B } -- ERROR "only earlier and inherited fields"
sig C { r: lone C -> C } -- ERROR "put the multiplicity on the arrow"
sig D { nothing: set A & B } -- ERROR "always empty"

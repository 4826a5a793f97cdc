open util/orderng[A] -- ERROR "did you mean util/ordering?"
open lib/absent -- ERROR "searched testdata/errors/lib/absent.als, testdata/errors/lib/absent.md and the built-in"
open modules -- ERROR "opens itself"
sig A {}

-- An exact scope leaves a var child its atoms.
sig Desk {}
var sig Busy extends Desk {}

run varChildOfExactParent { some Busy and Busy != Desk } for exactly 2 Desk, 2 steps

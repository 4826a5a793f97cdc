open lib/box[Key] as keys
open lib/box[Coin] as coins
open lib/box[Key] as again
open util/ordering[keys/Box]
sig Key, Coin, Lid, Bool {}

check sameArgumentsShareSignatures { keys/Box = again/Box and no keys/Box & coins/Box }
check argumentsDecideOverloads { all b: keys/Box | b.item in Key }
check argumentFromAnotherModule { #keys/Box = 3 }
run privateNamesDoNotClash { some Lid and #Bool = 3 }
run qualifiedScope { #coins/Box = 2 } for 3 but 1 coins/Box expect 0
run importedMacro { keys/both[some Key, no Coin] }
run keys/full

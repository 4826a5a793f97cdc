-- A run gives a parameter defined with = exactly that value; a call passes its own.
sig Token {}
pred lacksAToken[tokens = Token] { tokens != Token }
run lacksAToken expect 0
run passesFewerTokens { some t: Token | lacksAToken[Token - t] }
pred hasTwoTokens[tokens = Token] { #tokens = 2 }
run hasTwoTokens

-- An appeal goes from court to court, and files are shredded. Neither can go on for ever.
sig Court { higher: lone Court }
sig Appeal { var court: one Court }
var sig File {}

fact {
  no iden & ^higher -- guard
  always (court' = court or some a: Appeal | court' = court ++ a -> a.court.higher)
  all a: Appeal | always eventually (no a.court.higher or a.court' != a.court) -- guard
  always File' in File
}

check AppealsEnd { all a: Appeal | eventually always no a.court.higher } expect 0
check ShreddingEnds { eventually always File' = File } expect 0
check AppealsAreShort { all a: Appeal, c: a.court | eventually always a.court in c + c.higher } for 3 expect 1

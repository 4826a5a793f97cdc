sig File { owner: lone File, links: set File }
sig Folder extends File { var holds: set File }

check values { File$.value = File and File$owner.value = owner }
check structure { Folder$.parent = File$ and File$.subfields = File$.fields + Folder$holds and var$ = Folder$holds }
check unrolledQuantifier { (all f: File$.fields | no f.value) iff no owner + links }
run unrolledComprehension { { f: field$ | some f.value } = File$links } for 2 File

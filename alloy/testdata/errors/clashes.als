sig A { f: A, f: set A } -- ERROR "two fields named f"
sig B { g: B }
sig C extends B { g: C } -- ERROR "overlap"

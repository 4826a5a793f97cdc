// Command cidcheck finds counterexamples to policies.
package main

import "os"

func main() { os.Exit(execute(os.Args[1:])) }

// Package theorems holds only tests: the theorems of the papers on IL, as
// properties of seeded random terms, run on the passes that compile C.
//
//	go test ./mid/theorems -terms=100000     a longer campaign
//	go test ./mid/theorems -first=7 -terms=1  one seed again
package theorems

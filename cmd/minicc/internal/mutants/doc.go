// Package mutants holds only tests, which show that the checkers can fail. They
// take intermediate results from real compilations, damage them as a faulty pass
// would, and require that each mutant is rejected or else does no harm.
//
//	go test ./cmd/minicc/internal/mutants -v               prints the counts
//	go test ./cmd/minicc/internal/mutants -v -run-all      runs the rejected mutants too
//	go test ./cmd/minicc/internal/mutants -mutants=2000    more of each kind
package mutants

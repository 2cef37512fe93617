// Package mutants measures "revs test" itself, by giving it tracks that nobody chose.
//
// mutants_test.go changes one byte of a good track at a time, and counts how many of the changes that matter
// the tester catches. Whether a change matters is decided in witness_test.go, which shares neither the
// tester's driver nor its checks. designs_test.go builds random legal designs, and counts false alarms.
//
// The package holds only tests, behind the build tag "mutants". Run them with "make mutants".
// docs/testing.md has the results.
package mutants

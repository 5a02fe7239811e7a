// Package conformance holds the tests that compare the interpreter with Go's compiler:
// on generated programs, on the toolchain's own tests, and on the samples in testdata.
package conformance

// Package examples holds plugins to copy from, and the tests that build and run them as a third
// party would: ringroads, a generator in a Go module of its own, and python, a criterion.
package examples

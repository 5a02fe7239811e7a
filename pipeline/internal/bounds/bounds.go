// Package bounds holds the ranges of propagation that an experiment file
// accepts, and that a fit must therefore keep to.
package bounds

// The least and greatest of each setting.
const (
	MinExponent    = 1
	MaxExponent    = 10
	MinLossDB      = -50
	MaxLossDB      = 300
	MinNakagamiM   = 0.5
	MaxNakagamiM   = 100
	MaxShadowingDB = 50
)

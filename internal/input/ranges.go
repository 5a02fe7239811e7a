package input

// The ranges of propagation that an experiment accepts, and that a fit must therefore keep to.
const (
	MinExponent    = 1
	MaxExponent    = 10
	MinLossDB      = -50
	MaxLossDB      = 300
	MinNakagamiM   = 0.5
	MaxNakagamiM   = 100
	MaxShadowingDB = 50
)

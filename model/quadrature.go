package model

import (
	"math"

	"gonum.org/v1/gonum/integrate/quad"
	"gonum.org/v1/gonum/stat/distuv"

	"lorarelay/model/scenario"
)

// A node is one point of a quadrature rule for an expectation.
type node struct{ at, weight float64 }

// unitGamma is the fading gain: Gamma with shape m and mean 1.
func unitGamma(m float64) distuv.Gamma { return distuv.Gamma{Alpha: m, Beta: m} }

// logNodes integrates against a density with Gauss-Legendre panels that are
// equal in log x, where power laws are smooth. The weights sum to 1.
func logNodes(from, to float64, panels int, density func(float64) float64) []node {
	const order = 8
	var at, weight [order]float64
	nodes, total := make([]node, 0, panels*order), 0.0
	width := math.Log(to/from) / float64(panels)
	quad.Legendre{}.FixedLocations(at[:], weight[:], 0, width)
	for panel := range panels {
		for i := range order {
			x := from * math.Exp(float64(panel)*width+at[i])
			nodes = append(nodes, node{x, weight[i] * x * density(x)})
			total += nodes[len(nodes)-1].weight
		}
	}
	for i := range nodes {
		nodes[i].weight /= total
	}
	return nodes
}

// uniformNodes is a rule for a distance that is uniform in a range.
func uniformNodes(r scenario.Range) []node {
	if r.Min == r.Max {
		return []node{{r.Min, 1}}
	}
	panels := min(12, int(math.Ceil(1.5*math.Log2(r.Max/r.Min))))
	return logNodes(r.Min, r.Max, max(panels, 1), func(float64) float64 { return 1 })
}

// gammaNodes is a rule for the fading gain. It leaves out 1e-7 of each tail.
func gammaNodes(m float64) []node {
	const tail = 1e-7
	gain := unitGamma(m)
	from, to := gain.Quantile(tail), gain.Quantile(1-tail)
	return logNodes(from, to, max(4, int(math.Log(to/from)/2)+1), gain.Prob)
}

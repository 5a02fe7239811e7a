package pipeline

import (
	"context"
	"errors"
	"math"

	"lorarelay/model"
)

// model evaluates both models at every point.
func (r *Runner) model(ctx context.Context, outcomes []outcome, progress *progress) error {
	progress.begin("models")
	return r.each(ctx, outcomes, progress, func(o *outcome) error { return errors.Join(o.paperModel(), o.refinedModel()) })
}

func (o *outcome) paperModel() error {
	// Asking first spares a large site another validation.
	empty := "mlp_paper and its terms are empty"
	if err := model.PaperCovers(o.Scenario); err != nil || o.Distances == (model.Distances{}) {
		return o.noteUncovered(empty, err)
	}
	terms, err := model.Paper(o.Scenario, o.Distances)
	o.paper = &terms
	switch {
	case !math.IsNaN(terms.MLP):
		empty = "p_drop, p_drop_approx and p_relay are empty"
	case !math.IsNaN(terms.Direct):
		empty = "p_drop, p_drop_approx, p_relay and mlp_paper are empty"
	}
	if err == nil && math.IsNaN(terms.RelayGateway) {
		o.notes = append(o.notes, "p_relay_gateway and p_relay are empty, because the sensitivity table lacks the relays' spreading factor")
	}
	return o.noteUncovered(empty, err)
}

func (o *outcome) refinedModel() (err error) {
	if err = model.RefinedCovers(o.Scenario); err == nil {
		o.refined, err = model.Refined(o.Scenario)
	}
	return o.noteUncovered("mlp_refined is empty", err)
}

// noteUncovered turns a model's refusal into a note, and passes other errors on.
func (o *outcome) noteUncovered(empty string, err error) error {
	if _, uncovered := errors.AsType[*model.NotCoveredError](err); uncovered {
		o.notes = append(o.notes, empty+", because "+err.Error())
		return nil
	}
	return err
}

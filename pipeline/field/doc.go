// Package field starts from what was measured on a site.
//
// [FitSurvey] fits a path-loss law to signal strengths at known distances, and
// turns it into the propagation settings of an experiment. [ReplayLog] finds the
// gaps in the frame counters of an uplink log, and works out what each
// redundancy would have saved.
//
// Both results print as text, marshal to JSON, and give their tables and figures
// as files. Their Notes say what was skipped or assumed, and should be shown.
package field

package main

import (
	"io"
	"strings"
	"testing"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
)

func TestNoFlagShowsGoOrReadsOctal(t *testing.T) {
	var visit func(cmd *cobra.Command)
	visit = func(cmd *cobra.Command) {
		cmd.SetErr(io.Discard)
		cmd.Flags().VisitAll(func(flag *pflag.Flag) {
			if err := cmd.ParseFlags([]string{"--" + flag.Name + "=1x"}); err != nil {
				if message := cmd.FlagErrorFunc()(cmd, err).Error(); strings.Contains(message, "strconv") || strings.Contains(message, "time: ") {
					t.Errorf("%s: %s", cmd.Name(), message)
				}
			}
			if flag.Value.Set("010") == nil && flag.Value.String() == "8" {
				t.Errorf("%s --%s reads 010 as 8", cmd.Name(), flag.Name)
			}
		})
		for _, below := range cmd.Commands() {
			visit(below)
		}
	}
	visit(newRootCommand())
}

func TestAShareMayBeInPerCent(t *testing.T) {
	for text, want := range map[string]float64{"0.1%": 0.001, "0.7 %": 0.007, "1e-3": 0.001, "1e-1%": 0.001} {
		var got float64
		if err := (share{&got}).Set(text); err != nil || got != want {
			t.Errorf("%s is read as %v, error %v", text, got, err)
		}
	}
}

package main

import (
	"fmt"
	"time"

	"github.com/spf13/cobra"

	"lorarelay/figures/table"
	"lorarelay/internal/input/problem"
	"lorarelay/model/lora"
)

func init() { commands = append(commands, newAirtimeCommand) }

var lowDataRates = map[string]lora.LowDataRate{"auto": lora.LowDataRateAuto, "on": lora.LowDataRateOn, "off": lora.LowDataRateOff}

func newAirtimeCommand() *cobra.Command {
	m, bandwidthKHz := lora.Modulation{PreambleSymbols: 8}, 125.0
	var bytes int
	var codingRate, lowDataRate string
	cmd := &cobra.Command{
		Use:     "airtime --sf N --bytes N",
		Short:   "Print a frame's time on air, in milliseconds",
		Example: "  lorarelay airtime --sf 10 --bytes 4\n  lorarelay airtime --sf 12 --bytes 51 --coding-rate 4/8 --bandwidth-khz 250",
		Args:    cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) (err error) {
			var known bool
			m.LowDataRate, known = lowDataRates[lowDataRate]
			var timeOnAir time.Duration
			if m.CodingRate, err = lora.ParseCodingRate(codingRate); err == nil {
				timeOnAir, err = m.TimeOnAirAt(bandwidthKHz, bytes)
			}
			switch {
			case err != nil:
				return problem.New("%v", err)
			case !known:
				return problem.New("--low-data-rate %q does not exist; use auto, on or off", lowDataRate)
			case bytes < 0 || bytes > lora.MaxFrameBytes:
				return problem.New("--bytes %d is out of range; a frame holds 0 to %d", bytes, lora.MaxFrameBytes)
			}
			_, err = fmt.Fprintln(cmd.OutOrStdout(), table.Exact(float64(timeOnAir)/1e6))
			return err
		},
	}
	flags := cmd.Flags()
	flags.Var(decimal{&m.SpreadingFactor}, "sf", "the spreading factor, 5 to 12; 5 and 6 as an SX126x sends them")
	flags.Var(decimal{&bytes}, "bytes", "the frame's payload, with any protocol overhead")
	flags.Var(number{&bandwidthKHz}, "bandwidth-khz", "7.8, 10.4, 15.6, 20.8, 31.25, 41.7, 62.5, 125, 250 or 500")
	flags.StringVar(&codingRate, "coding-rate", "4/5", "4/5, 4/6, 4/7 or 4/8")
	flags.Var(decimal{&m.PreambleSymbols}, "preamble", "the preamble's symbols")
	flags.BoolVar(&m.ImplicitHeader, "implicit-header", false, "send no header")
	flags.BoolVar(&m.NoCRC, "no-crc", false, "send no checksum")
	flags.StringVar(&lowDataRate, "low-data-rate", "auto", "auto (on for symbols over 16 ms), on or off")
	_ = cmd.MarkFlagRequired("sf") // both fail only for a flag that does not exist
	_ = cmd.MarkFlagRequired("bytes")
	return cmd
}

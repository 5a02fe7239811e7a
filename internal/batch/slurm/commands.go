package slurm

import (
	"bytes"
	"cmp"
	"context"
	"fmt"
	"os"
	"os/exec"
	"regexp"
	"slices"
	"strings"
)

func findCommands() error {
	for _, name := range []string{"sbatch", "squeue", "scancel"} {
		if _, err := exec.LookPath(name); err != nil {
			return fmt.Errorf("--executor slurm needs %s, which is not on the PATH; run this on a cluster's login node, or use --executor local", name)
		}
	}
	return nil
}

// call runs a Slurm command with no shell between, so arguments stay as they are.
func call(ctx context.Context, name string, args ...string) (string, error) {
	cmd := exec.CommandContext(ctx, name, args...)
	// A user's default filters would hide our jobs from us.
	cmd.Env = slices.DeleteFunc(os.Environ(), func(variable string) bool {
		return strings.HasPrefix(variable, "SQUEUE_") || strings.HasPrefix(variable, "SCANCEL_")
	})
	var complaint bytes.Buffer
	cmd.Stderr = &complaint
	out, err := cmd.Output()
	if err != nil {
		return "", fmt.Errorf("%s failed (%w): %s", name, err, strings.TrimSpace(complaint.String()))
	}
	return string(out), nil
}

// clustersOption is sbatch's -M or --clusters, which may be cut short, with any value attached.
var clustersOption = regexp.MustCompile(`^(?:-M|--clusters?(?:=|$))(.*)`)

// askedClusters are those among which sbatch is told to choose.
func askedClusters(args []string) []string {
	list := cmp.Or(os.Getenv("SLURM_CLUSTERS"), os.Getenv("SBATCH_CLUSTERS"))
	for i, arg := range args {
		if match := clustersOption.FindStringSubmatch(arg); match != nil {
			if list = strings.TrimSpace(match[1]); list == "" && i+1 < len(args) {
				list = args[i+1]
			}
		}
	}
	return strings.FieldsFunc(list, func(r rune) bool { return r == ',' })
}

// clusterOptions lead a command to each cluster that may hold the job's tasks,
// one at a time, since scancel and scontrol take no list.
func (j *job) clusterOptions() (options [][]string) {
	clusters := j.answered
	if clusters == nil {
		clusters = askedClusters(j.SbatchArgs)
	}
	for _, cluster := range clusters {
		options = append(options, []string{"--clusters=" + cluster})
	}
	if options == nil {
		return [][]string{nil}
	}
	return options
}

package slurm

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

var arrayLimits = regexp.MustCompile(`(?im)(?:^MaxArraySize\s*=\s*|\bmax_array_tasks=)(\d+)`)

// maxArraySize is the most tasks in one array, as far as the configuration tells.
func (j *job) maxArraySize(ctx context.Context) int {
	const slurmsDefault = 1001
	var sizes []int
	for _, cluster := range j.clusterOptions() {
		config, _ := call(ctx, "scontrol", append(cluster, "show", "config")...) // sbatch will report what is wrong
		for _, match := range arrayLimits.FindAllStringSubmatch(config, -1) {
			if size, err := strconv.Atoi(match[1]); err == nil && size > 0 {
				sizes = append(sizes, size)
			}
		}
	}
	if sizes == nil {
		return slurmsDefault
	}
	return slices.Min(sizes)
}

// What sbatch says when it fails. The limits of an account cannot be read without accounting, so they are found by trying.
var (
	arrayTooLarge = regexp.MustCompile(`Invalid job array specification`)
	tooManyJobs   = regexp.MustCompile(`SubmitJob|job submit limit|Resource temporarily unavailable`)
	noAnswer      = regexp.MustCompile(`Unable to contact slurm controller|Socket timed out|standby mode|Zero Bytes were transmitted`)
)

// submitAll submits as many tasks as the cluster takes, joined into fewer and
// longer ones if need be, and returns those and the ones that must wait.
func (j *job) submitAll(ctx context.Context, tasks []task) (submitted, waiting []task, err error) {
	for waiting = j.joined(tasks); len(waiting) > 0; {
		array := waiting[:min(len(waiting), j.arraySize)]
		switch err := j.patiently(ctx, noAnswer.MatchString, func() error { return j.submit(ctx, array) }); {
		case err == nil:
			submitted, waiting = append(submitted, array...), waiting[len(array):]
		case arrayTooLarge.MatchString(err.Error()) && len(array) > 1:
			j.arraySize = len(array) / 2
		case !tooManyJobs.MatchString(err.Error()):
			return nil, nil, err
		case submitted != nil:
			j.mostQueued = len(submitted)
			return submitted, waiting, nil
		case len(array) > 1:
			j.mostQueued = len(array) / 2
			waiting = j.joined(waiting)
		default:
			return nil, nil, fmt.Errorf("%w\nEven one task was refused. Check the account, partition and time limit, or wait for your other jobs to end", err)
		}
	}
	return submitted, nil, nil
}

// joined deals neighbouring tasks out to no more than may be queued at once.
func (j *job) joined(tasks []task) []task {
	if j.mostQueued == 0 || len(tasks) <= j.mostQueued {
		return tasks
	}
	longer := make([]task, j.mostQueued)
	for i, t := range tasks {
		into := &longer[i*len(longer)/len(tasks)]
		into.batches, into.failures, into.joined = append(into.batches, t.batches...), max(into.failures, t.failures), true
	}
	return longer
}

// clusterAnswer finds the cluster in sbatch's answer, which names it only if one was asked for.
var clusterAnswer = regexp.MustCompile(`(?m)^(?:\d+;|Submitted batch job \d+ on cluster )(\S+)`)

func (j *job) submit(ctx context.Context, array []task) error {
	j.arrays++
	folder := filepath.Join(j.folder, strconv.Itoa(j.arrays))
	for i := range array {
		array[i].files = taskFiles{folder, i}
		if err := array[i].files.write(array[i].batches); err != nil {
			return err
		}
	}
	// Ours come last, so they win.
	log := logPattern(folder)
	args := append(slices.Clone(j.SbatchArgs), "--parsable", "--job-name="+j.name(), fmt.Sprintf("--array=0-%d", len(array)-1),
		"--chdir=/", "--output="+log, "--error="+log, "--open-mode=append", filepath.Join(j.folder, scriptName), folder)
	answer, err := call(ctx, "sbatch", args...)
	if match := clusterAnswer.FindStringSubmatch(answer); match != nil && !slices.Contains(j.answered, match[1]) {
		j.answered = append(j.answered, match[1])
	}
	return err
}

// logPattern sends Slurm's own messages, such as of a time-out, to each task's log.
// Slurm expands a % in it, and has no way to write a backslash.
func logPattern(folder string) string {
	if strings.Contains(folder, `\`) {
		return os.DevNull
	}
	return filepath.Join(strings.ReplaceAll(folder, "%", "%%"), "%a"+logSuffix)
}

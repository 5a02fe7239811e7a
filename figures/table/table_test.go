package table

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"lorarelay/internal/testkit"
)

func reread(t *testing.T, content []byte) Table {
	t.Helper()
	read, err := Read(testkit.Saved(t, "table.csv", string(content)))
	if err != nil {
		t.Fatal(err)
	}
	return read
}

func TestCSVIsExactAndKeepsTextText(t *testing.T) {
	third := 1.0 / 3
	names := []string{"=1+1", "a,b", "'@x", "-3"}
	written := New(Numbers("mlr", []float64{1.7e-7, third, math.NaN(), 21600000}), Texts("name", names)).CSV()
	if want := "mlr,name\n1.7e-07,'=1+1\n0.3333333333333333,\"a,b\"\n,''@x\n21600000,-3\n"; string(written) != want {
		t.Fatalf("wrote %q", written)
	}
	read := reread(t, append([]byte("\uFEFF"), written...))
	if mlr := read.Numbers("mlr"); mlr[0] != 1.7e-7 || mlr[1] != third || !math.IsNaN(mlr[2]) || !slices.Equal(read.Texts("name"), names) {
		t.Errorf("read back\n%v", read)
	}
}

func TestWholeNumbersDoNotMatchFractions(t *testing.T) {
	read := reread(t, []byte("x,y\n1,5\n1,6\n2,5\n"))
	if read.At("x", 1.5).Len() != 0 || read.At("x", 1).Where("y", "5.0").Len() != 1 {
		t.Error("filters are not exact, or do not combine as AND")
	}
}

func TestSortByThreeKeys(t *testing.T) {
	var a, b, c, want []float64
	for i := range 27 {
		n := i * 10 % 27
		a, b, c, want = append(a, float64(n/9)), append(b, float64(n/3%3)), append(c, float64(n%3)), append(want, float64(n))
	}
	sorted := New(Numbers("a", a), Numbers("b", b), Numbers("c", c), Numbers("rank", want)).SortBy("a", "b", "c")
	if !slices.IsSorted(sorted.Numbers("rank")) {
		t.Errorf("sorted to %v", sorted.Numbers("rank"))
	}
	if got := New(Numbers("a", []float64{math.NaN(), 2, 1})).SortBy("a").Texts("a"); !slices.Equal(got, []string{"1", "2", ""}) {
		t.Errorf("sorted to %q", got)
	}
}

func TestGroupByKeepsSmallKeysApartAndInOrder(t *testing.T) {
	groups := New(Numbers("target", []float64{2e-7, 1e-7, 2e-7})).GroupBy("target")
	if len(groups) != 2 || groups[0].Values[0] != "2e-07" || groups[0].Table.Len() != 2 {
		t.Errorf("got %v", groups)
	}
}

func TestAMissingColumnIsNamed(t *testing.T) {
	defer func() {
		if message := fmt.Sprint(recover()); !strings.Contains(message, `no column "mrl"; did you mean "mlr"?`) {
			t.Errorf("got %s", message)
		}
	}()
	New(Numbers("mlr", nil)).Numbers("mrl")
}

func TestShort(t *testing.T) {
	for value, want := range map[float64]string{1.7e-7: "1.7e-7", 1e-10: "1e-10", 0.014234: "0.0142", 27.3039: "27.3", 12345.6: "12346", 0: "0", -2.5e-4: "-2.5e-4"} {
		if got := Short(value); got != want {
			t.Errorf("%v: got %s, want %s", value, got, want)
		}
	}
}

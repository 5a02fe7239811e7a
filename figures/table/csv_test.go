package table

import (
	"slices"
	"testing"

	"lorarelay/internal/testkit"
)

func TestIdentifiersStayText(t *testing.T) {
	got, err := Read(testkit.Saved(t, "t.csv", "a,device,dev_addr,id,rate\n0000000000000e12,7076050000000001,26011e02,1,1e-3\n0004000000000001,7076050000000002,26011234,2,0.5\n"))
	if err != nil {
		t.Fatal(err)
	}
	for column, want := range map[string][]string{
		"a": {"0000000000000e12", "0004000000000001"}, "device": {"7076050000000001", "7076050000000002"}, "dev_addr": {"26011e02", "26011234"},
	} {
		if got.IsNumeric(column) || !slices.Equal(got.Texts(column), want) {
			t.Errorf("%s is %q", column, got.Texts(column))
		}
	}
	if !got.IsNumeric("id") || !got.IsNumeric("rate") {
		t.Errorf("numbers became text:\n%v", got)
	}
}

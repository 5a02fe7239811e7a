package experiment

import (
	"bytes"
	"encoding/json"
	"os"
	"regexp"
	"testing"

	"github.com/santhosh-tekuri/jsonschema/v6"
	"gopkg.in/yaml.v3"
)

// JSON has no such keys.
var numberAsKey = regexp.MustCompile(`([{,] ?)(\d+):`)

// validator judges YAML by the schema, with a library that editors' rules stand for.
func validator(t *testing.T) func(text []byte) error {
	must := func(err error) {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
	}
	document, err := jsonschema.UnmarshalJSON(bytes.NewReader(Schema()))
	must(err)
	compiler := jsonschema.NewCompiler()
	must(compiler.AddResource("experiment.json", document))
	compiled, err := compiler.Compile("experiment.json")
	must(err)
	return func(text []byte) error {
		var tree any // the shape is what is under test
		must(yaml.Unmarshal(numberAsKey.ReplaceAll(text, []byte(`$1"$2":`)), &tree))
		asJSON, err := json.Marshal(tree)
		must(err)
		instance, err := jsonschema.UnmarshalJSON(bytes.NewReader(asJSON))
		must(err)
		return compiled.Validate(instance)
	}
}

func TestSchemaAcceptsRealExperiments(t *testing.T) {
	validate := validator(t)
	for _, path := range append(shippedExperiments(t), "../starter/files/experiment.yaml") {
		written, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		resolved, _ := mustLoad(t, path).Resolved()
		for _, text := range [][]byte{written, resolved} {
			if err := validate(text); err != nil {
				t.Errorf("%s: %v", path, err)
			}
		}
	}
}

func TestSchemaRefusesFaults(t *testing.T) {
	validate := validator(t)
	for _, text := range []string{
		"sensor: {count: 5}", "sensors: {count: 0}", "sensors: {period: fast}", "sensors: {traffic: bursts}",
		"sweep: {relays.count: [-1]}", "sweep: {relays.cuont: [1]}", "stages: [draw]", "figures: [{x: redundancy}]",
	} {
		if validate([]byte(text)) == nil {
			t.Errorf("the schema accepts %s", text)
		}
	}
}

package forge

import (
	"fmt"
	"reflect"
	"testing"
)

// This needs no compiler at run time, so it can check the assembly under an emulator.
func TestCompiledCodeCallsAForgedTypesMethods(t *testing.T) {
	if err := Check(); err != nil {
		t.Fatal(err)
	}
	for i := range 3 { // so that several stubs are used
		draft := New(Spec{String: "main.DBm", PkgPath: "main", Named: true, Shape: reflect.TypeFor[float64](), Methods: 1, PointerMethods: 1})
		text := func(x float64) string { return fmt.Sprint(x, " dBm, ", i) }
		method := func(f reflect.Value) []Method {
			return []Method{{Name: "String", Type: reflect.TypeFor[func() string](), Func: Tag(f, &i)}}
		}
		onValue, onPointer := method(reflect.ValueOf(text)), method(reflect.ValueOf(func(x *float64) string { return text(*x) }))
		if err := draft.SetMethods(onValue, onPointer); err != nil {
			t.Skip(err)
		}
		v := reflect.ValueOf(-1.5).Convert(draft.Type())
		got := fmt.Sprintf("%T: %[1]v; %v", v.Interface(), draft.Type().Method(0).Func.Call([]reflect.Value{v})[0])
		if want := fmt.Sprintf("main.DBm: -1.5 dBm, %d; -1.5 dBm, %[1]d", i); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
		if TagOf[int](onValue[0].Func) != &i || TagOf[int](reflect.ValueOf(text)) != nil {
			t.Error("a tag is not where it was put")
		}
	}
}

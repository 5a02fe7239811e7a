// Package host is the compiled half of a running script: all that yaegi is not
// trusted with. That is interfaces, maps, channels, closures, goroutines, calls of
// libraries, defer and panic.
//
// A panic never unwinds through yaegi. It is a *Panic that each function returns
// after its results, and it is Go's own panic only while it crosses a library.
package host

import (
	"go/token"
	"io"
	"reflect"
	"runtime"
	"sync/atomic"
)

// A Machine is the state that all of one script's goroutines share.
type Machine struct {
	// Asked holds a value while someone wants to know where the script is. Loops
	// look at its length, which needs no lock, and then call Answer.
	Asked chan struct{}
	// Failed gets the panic that ends a goroutine.
	Failed chan *Panic

	printed  io.Writer
	escaping func(token.Pos)
	methods  map[methodKey]*Function
	position atomic.Int64
	stopped  atomic.Bool
	// crossing is the panic that last went into a library.
	crossing atomic.Pointer[Panic]
}

// New returns a machine whose print and println go to printed. It calls escaping
// when a panic goes into a library, where it may end the process.
func New(printed io.Writer, escaping func(token.Pos)) *Machine {
	return &Machine{
		Asked: make(chan struct{}, 1), Failed: make(chan *Panic, 1),
		printed: printed, escaping: escaping, methods: map[methodKey]*Function{},
	}
}

// Position is where the script was last seen. It asks for a newer one.
func (m *Machine) Position() token.Pos {
	select {
	case m.Asked <- struct{}{}:
	default:
	}
	return token.Pos(m.position.Load())
}

// Stop ends each of the script's goroutines at its next loop.
func (m *Machine) Stop() {
	m.stopped.Store(true)
	m.Position()
}

// Answer tells where the script is.
func (m *Machine) Answer(at int) {
	if m.stopped.Load() {
		runtime.Goexit()
	}
	if m.reach(token.Pos(at)) {
		select {
		case <-m.Asked:
		default:
		}
	}
	if m.stopped.Load() { // the value just taken may have been Stop's
		m.Position()
	}
}

func (m *Machine) reach(at token.Pos) bool {
	if at.IsValid() {
		m.position.Store(int64(at))
	}
	return at.IsValid()
}

// An Op is a piece of compiled work. It may panic as Go does.
type Op func(args []reflect.Value) []reflect.Value

// A Call is work that returns its panic. If by is not nil, it is running the call
// as a deferred one, so the callee may recover.
type Call func(by *Defers, args []reflect.Value) ([]reflect.Value, *Panic)

// Types that a script's functions pass among themselves.
var (
	PanicType  = reflect.TypeFor[*Panic]()
	DefersType = reflect.TypeFor[*Defers]()
)

var noPanic = reflect.Zero(PanicType)

// Expose makes a function for yaegi of a call at one place in a script. It returns
// out and a *Panic. With passesBy, it takes the call's by before in.
func (m *Machine) Expose(call Call, at token.Pos, passesBy bool, in, out []reflect.Type) reflect.Value {
	return reflect.MakeFunc(reflect.FuncOf(in, append(out[:len(out):len(out)], PanicType), false), func(args []reflect.Value) []reflect.Value {
		m.reach(at)
		var by *Defers
		if passesBy {
			by, args = args[0].Interface().(*Defers), args[1:]
		}
		results, p := call(by, args)
		if p == nil {
			return append(asAll(results, out), noPanic)
		}
		results = nil
		for _, t := range out {
			results = append(results, reflect.Zero(t))
		}
		return append(results, reflect.ValueOf(p))
	})
}

// ExposeTotal makes a function for yaegi of an op that cannot panic.
func ExposeTotal(op Op, in, out []reflect.Type) reflect.Value {
	return reflect.MakeFunc(reflect.FuncOf(in, out, false), func(args []reflect.Value) []reflect.Value {
		return asAll(op(args), out)
	})
}

// As sees a value as another type that is laid out alike, or moves it to another interface.
func As(v reflect.Value, t reflect.Type) reflect.Value {
	switch {
	case v.Type() == t:
		return v
	case t.Kind() == reflect.Interface:
		boxed := reflect.New(t).Elem()
		if v.Kind() == reflect.Interface {
			v = v.Elem()
		}
		if v.IsValid() {
			boxed.Set(v)
		}
		return boxed
	case !v.CanAddr():
		addressable := reflect.New(v.Type()).Elem()
		addressable.Set(v)
		v = addressable
	}
	return reflect.NewAt(t, v.Addr().UnsafePointer()).Elem()
}

// asAll drops the values for which there is no type.
func asAll(values []reflect.Value, types []reflect.Type) []reflect.Value {
	for i, t := range types {
		values[i] = As(values[i], t)
	}
	return values[:len(types)]
}

// one leaves room for the panic that Expose appends.
func one(v reflect.Value) []reflect.Value { return append(make([]reflect.Value, 0, 2), v) }

// integer reads any integer. One too large for an int is negative, and so in no range.
func integer(v reflect.Value) int {
	if v.CanInt() {
		return int(v.Int())
	}
	return int(v.Uint())
}

package host

import "reflect"

// MakeChan takes the size of the buffer.
func MakeChan(elem reflect.Type) Op {
	t := reflect.ChanOf(reflect.BothDir, elem)
	return func(args []reflect.Value) []reflect.Value {
		_ = make(chan struct{}, integer(args[0])) // panics in the runtime's words
		return one(reflect.MakeChan(t, integer(args[0])))
	}
}

// Send takes a channel and a value.
func Send(args []reflect.Value) []reflect.Value {
	args[0].Send(As(args[1], args[0].Type().Elem()))
	return nil
}

// Receive returns a value, and whether it was sent.
func Receive(args []reflect.Value) []reflect.Value {
	value, ok := args[0].Recv()
	return append(one(value), reflect.ValueOf(ok))
}

// Select takes each case's channel, followed by its value if the case sends. It returns
// the chosen case or -1, whether a value was received, and a value for each that receives.
func Select(sends []bool, blocking bool) Op {
	return func(args []reflect.Value) []reflect.Value {
		var cases []reflect.SelectCase
		for _, send := range sends {
			c := reflect.SelectCase{Dir: reflect.SelectRecv, Chan: args[0]}
			if args = args[1:]; send {
				c.Dir, c.Send, args = reflect.SelectSend, As(args[0], c.Chan.Type().Elem()), args[1:]
			}
			cases = append(cases, c)
		}
		if !blocking {
			cases = append(cases, reflect.SelectCase{Dir: reflect.SelectDefault})
		}
		chosen, received, ok := reflect.Select(cases)
		if chosen == len(sends) {
			chosen = -1
		}
		results := []reflect.Value{reflect.ValueOf(chosen), reflect.ValueOf(ok)}
		for i, send := range sends {
			switch {
			case send:
			case i == chosen:
				results = append(results, received)
			default:
				results = append(results, reflect.Zero(cases[i].Chan.Type().Elem()))
			}
		}
		return results
	}
}

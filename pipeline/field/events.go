package field

import (
	"bufio"
	"cmp"
	"encoding/json"
	"errors"
	"io"
	"unicode/utf8"

	"lorarelay/internal/input"
	"lorarelay/internal/input/problem"
	"lorarelay/internal/input/sheet"
)

// A message holds the fields that matter in any network server's events. The
// names follow integration.proto of ChirpStack v3 and v4, the JSON marshaler of
// ChirpStack v3, and the data formats of The Things Stack. As encoding/json
// ignores case, devEUI is also devEui.
type message struct {
	chirpStack
	thingsStack
	Result *thingsStack // the storage API's wrapper
}

type chirpStack struct {
	chirpStackDevice                   // v3
	DeviceInfo       *chirpStackDevice // v4

	DevAddr, FCnt, Time, PublishedAt text
	RxInfo, TxInfo                   present
	// Only uplinks have these.
	FPort, Data, ADR present
	// These mark the events that may have a counter or radio details, and are no uplinks.
	Acknowledged, Error, Location, GatewayID, DownlinkID, FCntDown present
}

type chirpStackDevice struct{ DevEUI, DeviceName text }

type thingsStack struct {
	IDs struct {
		DeviceID    text `json:"device_id"`
		DevEUI      text `json:"dev_eui"`
		DevAddr     text `json:"dev_addr"`
		Application struct {
			ID text `json:"application_id"`
		} `json:"application_ids"`
	} `json:"end_device_ids"`
	ReceivedAt text `json:"received_at"`
	Uplink     *struct {
		FCnt         text `json:"f_cnt"`
		SessionKeyID text `json:"session_key_id"`
	} `json:"uplink_message"`
	JoinAccept present `json:"join_accept"`
	Simulated  text
}

func (m *chirpStack) event() (e event, counter text) {
	device := cmp.Or(m.DeviceInfo, &m.chirpStackDevice)
	e = identify(string(device.DevEUI), string(device.DeviceName))
	e.session, e.second = string(m.DevAddr), unixSecond(string(cmp.Or(m.Time, m.PublishedAt)))
	// A join has radio details too in v3, but not in v4.
	switch numbered := m.FCnt != ""; {
	case bool(m.FPort || m.Data || m.ADR), bool(m.RxInfo) && (numbered || m.DeviceInfo != nil):
		e.kind = uplink
	case bool(m.Acknowledged || m.Error || m.Location || m.GatewayID || m.DownlinkID || m.FCntDown):
	case numbered && m.DeviceInfo != nil:
		e.kind = uplink
	case numbered:
		e.kind = bare
	case m.DevAddr != "":
		e.kind = join
	}
	return e, m.FCnt
}

func (m *thingsStack) event() (e event, counter text) {
	e = identify(string(m.IDs.DevEUI), string(m.IDs.DeviceID))
	if m.IDs.DevEUI == "" && e.key != "" {
		e.key = string(m.IDs.Application.ID) + "/" + e.key // device IDs are unique in an application only
	}
	e.second = unixSecond(string(m.ReceivedAt))
	switch {
	case m.Simulated == "true": // made in the console; never on air
	case m.Uplink != nil:
		e.kind, e.session, counter = uplink, string(cmp.Or(m.Uplink.SessionKeyID, m.IDs.DevAddr)), m.Uplink.FCnt
	case bool(m.JoinAccept):
		e.kind = join
	}
	return e, counter
}

func (m *message) event() (e event, counter text) {
	if things := cmp.Or(m.Result, &m.thingsStack); *things != (thingsStack{ReceivedAt: things.ReceivedAt, Simulated: things.Simulated}) {
		return things.event()
	}
	return m.chirpStack.event()
}

func (l *uplinkLog) readEvents(source *bufio.Reader) error {
	stream := objects{path: l.path, text: source, line: 1}
	for {
		object, err := stream.next()
		switch {
		case errors.Is(err, errTruncated):
			l.notes.add("The last event, on line %d, is truncated and was skipped.", stream.start)
			return nil
		case errors.Is(err, io.EOF):
			if stream.cutShort {
				l.notes.add("The gzip data is truncated; it was read as far as line %d.", stream.line)
			}
			return nil
		case err != nil:
			return err
		}
		if !utf8.Valid(object) {
			object, l.notUTF8 = []byte(input.ToUTF8(object)), cmp.Or(l.notUTF8, stream.start)
		}
		var m message
		// A field of another type belongs to another kind of event, and stays empty.
		if err := json.Unmarshal(object, &m); err != nil && !errors.As(err, new(*json.UnmarshalTypeError)) {
			return stream.broken(err)
		}
		if err := l.addMessage(&m, stream.start); err != nil {
			return err
		}
	}
}

func (l *uplinkLog) addMessage(m *message, line int) error {
	e, counter := m.event()
	switch {
	case e.key == "" && e.kind == uplink && (counter != "" || m.Uplink != nil):
		return problem.At(l.path, line, "this uplink names no device; keep devEUI, deviceInfo or end_device_ids when you export the log")
	case e.key == "":
		e.kind = other
	case counter != "" && e.kind != other: // protobuf's JSON leaves a counter of 0 out
		if e.counter, e.hasCounter = parseCounter(string(counter)); !e.hasCounter {
			return badCounter(l.path, line, string(counter))
		}
	}
	return l.add(e, line)
}

func badCounter(path string, line int, counter string) error {
	return problem.At(path, line, "the frame counter is %s, not a whole number from 0 to 4294967295; correct it or remove the line", sheet.Quote(counter))
}

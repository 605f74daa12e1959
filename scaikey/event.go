package scaikey

import (
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/internal/rest"
	"github.com/scai-go/scai/internal/webhook"
)

// Event is a change in ScaiKey. The vendor documents two formats for it, one in ScaiKey's docs and one in
// ScaiFlow's. Both are accepted, and are converted to ScaiKey's names.
type Event struct {
	// ID identifies the event. An event can be delivered more than once, always with the same ID.
	ID string
	// Type is the kind of event, such as "user.created" or "group.member_added". ScaiKey may add more. The
	// suspension of a tenant is "tenant.updated", with a status in Data.
	Type string
	// Time is when the change was made.
	Time time.Time
	// TenantID and PartnerID identify the owner of the changed resource, if it has one.
	TenantID, PartnerID string
	// ResourceID is the id of the user, group, tenant or other resource that changed.
	ResourceID string
	// ActorID identifies who made the change. It may be empty.
	ActorID string
	// Data depends on Type. Its fields are published only for "user.created".
	Data json.RawMessage
}

// reference is an object of which only the id matters.
type reference struct {
	ID string `json:"id"`
}

type envelope struct {
	EventID   string          `json:"event_id"`
	EventType string          `json:"event_type" scai:"access"`
	Timestamp scai.Time       `json:"timestamp"`
	Resource  reference       `json:"resource"`
	Actor     reference       `json:"actor"`
	TenantID  string          `json:"tenant_id" scai:"access"`
	PartnerID string          `json:"partner_id"`
	Data      json.RawMessage `json:"data"`

	// ScaiFlow's spellings.
	ID        string    `json:"id"`
	Type      string    `json:"type" scai:"access"`
	CreatedAt scai.Time `json:"created_at"`
}

// eventIDs is every id that the published samples put in an event's data.
type eventIDs struct {
	ID        string    `json:"id"`
	UserID    string    `json:"user_id"`
	GroupID   string    `json:"group_id"`
	MemberID  string    `json:"member_id"`
	TenantID  string    `json:"tenant_id"`
	PartnerID string    `json:"partner_id"`
	Tenant    reference `json:"tenant"`
	Partner   reference `json:"partner"`
}

// readIDs skips values that it cannot decode, because the data of an unknown event type can have any shape.
func readIDs(data json.RawMessage) (ids eventIDs) {
	_ = rest.DecodeEvent(context.Background(), new(rest.EventDrifts), data, &ids)
	return ids
}

// dataTenant is where an event's data names the tenant, if its envelope does not.
type dataTenant struct {
	TenantID string `json:"tenant_id" scai:"access"`
	Tenant   struct {
		ID string `json:"id" scai:"access"`
	} `json:"tenant" scai:"access"`
}

// directoryFamilies are the kinds of event whose data is known to name their tenant.
var directoryFamilies = []string{"user", "group", "tenant", "application"}

var eventAliases = map[string]string{
	"group_membership.added":   "group.member_added",
	"group_membership.removed": "group.member_removed",
}

func parseEvent(body []byte, decode webhook.Decoder) (*Event, error) {
	var in envelope
	if err := decode(body, &in); err != nil {
		return nil, err
	}
	kind := cmp.Or(in.EventType, in.Type)
	if kind == "" {
		return nil, errors.New("it has no event_type")
	}
	ids := readIDs(in.Data)
	event := &Event{
		ID:        cmp.Or(in.EventID, in.ID),
		Type:      cmp.Or(eventAliases[kind], kind),
		Time:      cmp.Or(in.Timestamp, in.CreatedAt).Time,
		TenantID:  cmp.Or(in.TenantID, ids.TenantID, ids.Tenant.ID),
		PartnerID: cmp.Or(in.PartnerID, ids.PartnerID, ids.Partner.ID),
		ActorID:   in.Actor.ID,
		Data:      in.Data,
	}
	// An event whose tenant cannot be read must not be treated as one without a tenant.
	hasFields := bytes.HasPrefix(in.Data, []byte("{"))
	if event.TenantID == "" && hasFields && slices.Contains(directoryFamilies, event.family()) {
		if err := decode(in.Data, new(dataTenant)); err != nil {
			return nil, fmt.Errorf("in its data: %w", err)
		}
	}
	event.ResourceID = cmp.Or(in.Resource.ID, ids.ID, event.familyID(ids))
	if kind == "tenant.suspended" { // ScaiSend's docs list this event, but ScaiKey's say that there is none.
		event.Type = "tenant.updated"
		event.Data = withSuspension(in.Data)
	}
	return event, nil
}

// familyID returns the id that is named after the event's family, such as user_id.
func (e *Event) familyID(ids eventIDs) string {
	switch e.family() {
	case "user":
		return ids.UserID
	case "group":
		return ids.GroupID
	case "tenant":
		return e.TenantID
	case "partner":
		return e.PartnerID
	}
	return ""
}

func withSuspension(data json.RawMessage) json.RawMessage {
	var fields map[string]json.RawMessage
	if json.Unmarshal(data, &fields) != nil || fields == nil {
		fields = map[string]json.RawMessage{}
	}
	fields["status"] = json.RawMessage(`"SUSPENDED"`)
	encoded, _ := json.Marshal(fields) // Every value is valid JSON.
	return encoded
}

func (e *Event) family() string {
	family, _, _ := strings.Cut(e.Type, ".")
	return family
}

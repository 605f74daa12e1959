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

// Event is a change in ScaiKey. It is read from ScaiKey's own envelope or from
// the one that ScaiFlow's pages show, and always has ScaiKey's names.
type Event struct {
	// ID is the same each time that an event is delivered, which may be twice.
	ID string
	// Type is such as "user.created" or "group.member_added". More may be added.
	// A tenant's suspension is "tenant.updated", with a status in Data.
	Type string
	// Time is when the change was made.
	Time time.Time
	// TenantID and PartnerID say whose change it is, where that applies.
	TenantID, PartnerID string
	// ResourceID is the user, group, tenant or other thing that changed.
	ResourceID string
	// ActorID is who changed it, if anyone did.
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

// readIDs leaves out what it cannot read, since the data of a type that we do not know may have any shape.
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
	// An event whose tenant cannot be read must not pass for one that has none.
	hasFields := bytes.HasPrefix(in.Data, []byte("{"))
	if event.TenantID == "" && hasFields && slices.Contains(directoryFamilies, event.family()) {
		if err := decode(in.Data, new(dataTenant)); err != nil {
			return nil, fmt.Errorf("in its data: %w", err)
		}
	}
	event.ResourceID = cmp.Or(in.Resource.ID, ids.ID, event.familyID(ids))
	if kind == "tenant.suspended" { // ScaiSend's pages name it; ScaiKey's deny it.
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
	encoded, _ := json.Marshal(fields) // Every value was JSON a moment ago.
	return encoded
}

func (e *Event) family() string {
	family, _, _ := strings.Cut(e.Type, ".")
	return family
}

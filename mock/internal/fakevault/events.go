package fakevault

import (
	"fmt"
	"slices"
	"strings"

	"github.com/scai-go/scai/internal/wire"
	"github.com/scai-go/scai/mock/internal/fake"
	"github.com/scai-go/scai/scaivault"
)

var eventTypes = []scaivault.EventType{
	scaivault.EventTypeSecretCreated, scaivault.EventTypeSecretUpdated, scaivault.EventTypeSecretDeleted,
	scaivault.EventTypeSecretRotated, scaivault.EventTypeSecretExpiring, scaivault.EventTypeSecretExpired,
	scaivault.EventTypeSecretAccessed,
	scaivault.EventTypePolicyCreated, scaivault.EventTypePolicyUpdated, scaivault.EventTypePolicyDeleted,
	scaivault.EventTypePolicyBindingCreated, scaivault.EventTypePolicyBindingDeleted,
	scaivault.EventTypePolicyViolation,
	scaivault.EventTypeRotationDue, scaivault.EventTypeRotationOverdue,
	scaivault.EventTypeRotationCompleted, scaivault.EventTypeRotationFailed,
	scaivault.EventTypeCertificateIssued, scaivault.EventTypeCertificateRenewed,
	scaivault.EventTypeCertificateRevoked, scaivault.EventTypeCertificateExpiring,
}

// event is a change, before it is put in its envelope.
type event struct {
	kind   scaivault.EventType
	path   string
	secret *secret // Nil unless the event is about one.
	data   any
	// webhookIDs get the event whatever their own events and filters are.
	webhookIDs []string
}

// emit hands an event to each webhook and subscription of the tenant that wants it.
func (s *Server) emit(by cause, e event) {
	v := by.vault
	if v.webhooks.Len() == 0 && v.subscriptions.Len() == 0 {
		return
	}
	sealed := s.seal(by, e)
	for hook := range v.webhooks.All() {
		if hook.wants(e) {
			s.deliverToWebhook(by, hook, sealed)
		}
	}
	for sub := range v.subscriptions.All() {
		if sub.wants(e) && s.maySee(sub.owner, by.now, e) {
			s.deliverToSubscription(by, sub, sealed)
		}
	}
}

// seal puts an event in its envelope. Like the real ids, which look like ULIDs, ours sort by age.
func (s *Server) seal(by cause, e event) scaivault.Event {
	s.emitted++
	data, _ := wire.Marshal(e.data) // It holds only strings, numbers and times.
	return scaivault.Event{
		ID:        fmt.Sprintf("evt_%010d%s", s.emitted, strings.ToUpper(fake.Random(16))),
		Type:      e.kind,
		Time:      by.now,
		TenantID:  by.vault.tenantID,
		PartnerID: s.mirror.Tenants[by.vault.tenantID].PartnerID,
		ActorID:   by.actorID,
		Path:      e.path,
		Data:      data,
		RequestID: by.requestID,
	}
}

// passes applies filters. An event that is not about a secret has no type and no tags.
func (e event) passes(filters scaivault.EventFilters) bool {
	var about scaivault.Secret
	if e.secret != nil {
		about = e.secret.Secret
	}
	lacks := func(tag string) bool { return !slices.Contains(about.Metadata.Tags, tag) }
	return strings.HasPrefix(e.path, filters.PathPrefix) &&
		fake.Is(filters.SecretType, about.SecretType) &&
		!slices.ContainsFunc(filters.Tags, lacks)
}

// checkInterest checks the events and the filters of a webhook or a subscription.
func checkInterest(kinds []scaivault.EventType, filters scaivault.EventFilters) error {
	if len(kinds) == 0 {
		return fake.Invalid("events", "must not be empty")
	}
	for i, kind := range kinds {
		if err := fake.OneOf(fmt.Sprintf("events.%d", i), kind, eventTypes...); err != nil {
			return err
		}
	}
	if filters.SecretType == "" {
		return nil
	}
	return fake.OneOf("filters.secret_type", filters.SecretType, secretTypes...)
}

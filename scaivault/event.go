package scaivault

import (
	"github.com/scai-go/scai/internal/rest"
	"github.com/scai-go/scai/internal/webhook"
)

// ChangesSecret reports whether the secret at Path was written, deleted or has expired, so
// that a copy of it is out of date.
func (e *Event) ChangesSecret() bool {
	switch e.Type {
	case EventTypeSecretCreated, EventTypeSecretUpdated, EventTypeSecretRotated,
		EventTypeSecretDeleted, EventTypeSecretExpired:
		return true
	}
	return false
}

// SecretCreated returns the data of a secret.created event, and false for any other event.
func (e *Event) SecretCreated() (SecretCreatedData, bool) {
	return eventData[SecretCreatedData](e, EventTypeSecretCreated)
}

// SecretUpdated returns the data of a secret.updated event, and false for any other event.
func (e *Event) SecretUpdated() (SecretUpdatedData, bool) {
	return eventData[SecretUpdatedData](e, EventTypeSecretUpdated)
}

// SecretDeleted returns the data of a secret.deleted event, and false for any other event.
func (e *Event) SecretDeleted() (SecretDeletedData, bool) {
	return eventData[SecretDeletedData](e, EventTypeSecretDeleted)
}

// SecretRotated returns the data of a secret.rotated event, and false for any other event.
func (e *Event) SecretRotated() (SecretRotatedData, bool) {
	return eventData[SecretRotatedData](e, EventTypeSecretRotated)
}

// SecretExpiring returns the data of a secret.expiring event, and false for any other event.
func (e *Event) SecretExpiring() (SecretExpiringData, bool) {
	return eventData[SecretExpiringData](e, EventTypeSecretExpiring)
}

// RotationDue returns the data of a rotation.due event, and false for any other event.
func (e *Event) RotationDue() (RotationDueData, bool) {
	return eventData[RotationDueData](e, EventTypeRotationDue)
}

func eventData[T any](event *Event, want EventType) (T, bool) {
	var data T
	if event.Type != want {
		return data, false
	}
	err := rest.DecodeEventData(event.Data, &data)
	return data, err == nil
}

func parseEvent(body []byte, decode webhook.Decoder) (*Event, error) {
	var event Event
	if err := decode(body, &event); err != nil {
		return nil, err
	}
	return &event, nil
}

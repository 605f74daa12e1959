package scaivault

import "github.com/scai-go/scai/internal/webhook"

// ChangesSecret reports whether the secret at Path was written, was deleted or has expired, which makes any
// cached copy stale.
func (e *Event) ChangesSecret() bool {
	switch e.Type {
	case EventTypeSecretCreated, EventTypeSecretUpdated, EventTypeSecretRotated,
		EventTypeSecretDeleted, EventTypeSecretExpired:
		return true
	}
	return false
}

// SecretCreated returns the data of a secret.created event. It reports false if the event has another
// type, or if its data cannot be decoded.
func (e *Event) SecretCreated() (SecretCreatedData, bool) {
	return webhook.Data[SecretCreatedData](EventTypeSecretCreated, e.Type, e.Data)
}

// SecretUpdated returns the data of a secret.updated event. It reports false if the event has another
// type, or if its data cannot be decoded.
func (e *Event) SecretUpdated() (SecretUpdatedData, bool) {
	return webhook.Data[SecretUpdatedData](EventTypeSecretUpdated, e.Type, e.Data)
}

// SecretDeleted returns the data of a secret.deleted event. It reports false if the event has another
// type, or if its data cannot be decoded.
func (e *Event) SecretDeleted() (SecretDeletedData, bool) {
	return webhook.Data[SecretDeletedData](EventTypeSecretDeleted, e.Type, e.Data)
}

// SecretRotated returns the data of a secret.rotated event. It reports false if the event has another
// type, or if its data cannot be decoded.
func (e *Event) SecretRotated() (SecretRotatedData, bool) {
	return webhook.Data[SecretRotatedData](EventTypeSecretRotated, e.Type, e.Data)
}

// SecretExpiring returns the data of a secret.expiring event. It reports false if the event has another
// type, or if its data cannot be decoded.
func (e *Event) SecretExpiring() (SecretExpiringData, bool) {
	return webhook.Data[SecretExpiringData](EventTypeSecretExpiring, e.Type, e.Data)
}

// RotationDue returns the data of a rotation.due event. It reports false if the event has another
// type, or if its data cannot be decoded.
func (e *Event) RotationDue() (RotationDueData, bool) {
	return webhook.Data[RotationDueData](EventTypeRotationDue, e.Type, e.Data)
}

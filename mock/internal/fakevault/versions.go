package fakevault

import (
	"cmp"
	"reflect"
	"time"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/mock/internal/fake"
	"github.com/scai-go/scai/scaivault"
)

const (
	defaultMaxVersions = 10
	retention          = 30 * day // How long a deleted path stays reserved.
)

type secret struct {
	scaivault.Secret           // As it is now, without Data.
	versions         []version // Oldest first, with no number missing.
	maxVersions      int
	reservedUntil    scai.Time // Set by a soft delete.
	expiry           alarm
	rotation         *rotation // Nil unless it is attached to a rotation policy.
}

type version struct {
	data          scaivault.Data
	kind          scaivault.SecretType
	written       scai.Time
	readableUntil scai.Time // Set by a rotation.
}

func (sec *secret) deleted() bool { return !sec.reservedUntil.IsZero() }

// version returns nil for a number that is not kept.
func (sec *secret) version(number int) *version {
	oldest := sec.Version - len(sec.versions) + 1
	if number < oldest || number > sec.Version {
		return nil
	}
	return &sec.versions[number-oldest]
}

func (sec *secret) summary() scaivault.SecretSummary {
	return scaivault.SecretSummary{
		Path:       sec.Path,
		Version:    sec.Version,
		SecretType: sec.SecretType,
		Metadata:   sec.Metadata,
		CreatedAt:  sec.CreatedAt,
		UpdatedAt:  sec.UpdatedAt,
		ExpiresAt:  sec.ExpiresAt,
	}
}

func (sec *secret) event(kind scaivault.EventType, data any) event {
	return event{kind: kind, path: sec.Path, secret: sec, data: data}
}

// find returns what holds a path, which may be expired or soft-deleted.
func (v *vault) find(now scai.Time, path string) *secret {
	sec := v.secrets.Get(path)
	if sec != nil && fake.Expired(sec.reservedUntil, now) {
		v.secrets.Delete(path)
		return nil
	}
	return sec
}

// write adds a version. All but the data and the expiry carry over if left out.
func (v *vault) write(now scai.Time, path string, in scaivault.PutSecretRequest, lifetime time.Duration) *secret {
	sec := v.find(now, path)
	if sec == nil {
		sec = v.secrets.Put(path, secret{Secret: scaivault.Secret{Path: path, CreatedAt: now}})
	}
	sec.Version++
	sec.UpdatedAt = now
	sec.ExpiresAt = scai.Time{}
	if lifetime > 0 {
		sec.ExpiresAt.Time = now.Add(lifetime)
	}
	if !reflect.ValueOf(in.Metadata).IsZero() {
		sec.Metadata = in.Metadata
	}
	sec.SecretType = cmp.Or(in.SecretType, sec.SecretType, scaivault.SecretTypeKV)
	sec.maxVersions = cmp.Or(in.Options.MaxVersions, sec.maxVersions, defaultMaxVersions)
	sec.versions = append(sec.versions, version{data: in.Data, kind: sec.SecretType, written: now})
	sec.versions = sec.versions[max(0, len(sec.versions)-sec.maxVersions):]
	return sec
}

// written announces a secret's new version, and plans its expiry.
func (s *Server) written(by cause, sec *secret, isRotation bool) {
	s.planExpiry(by, sec)
	if sec.Version == 1 {
		s.emit(by, sec.event(scaivault.EventTypeSecretCreated, scaivault.SecretCreatedData{
			Version:    1,
			SecretType: sec.SecretType,
			CreatedBy:  by.actorID,
			Tags:       sec.Metadata.Tags,
			ExpiresAt:  sec.ExpiresAt,
		}))
		return
	}
	s.emit(by, sec.event(scaivault.EventTypeSecretUpdated, scaivault.SecretUpdatedData{
		OldVersion: sec.Version - 1,
		NewVersion: sec.Version,
		UpdatedBy:  by.actorID,
		IsRotation: isRotation,
	}))
}

// planExpiry sets the secret's alarm for its next warning, or else for its end.
func (s *Server) planExpiry(by cause, sec *secret) {
	sec.expiry.stop()
	if sec.ExpiresAt.IsZero() {
		return
	}
	next, warns := nextWarning(expiryWarnings, sec.ExpiresAt.Time, by.now)
	if !warns {
		sec.expiry = s.at(by.vault, sec.ExpiresAt.Time, expiryScheduler, func(by cause) {
			s.emit(by, sec.event(scaivault.EventTypeSecretExpired, fake.Object{"expires_at": sec.ExpiresAt}))
		})
		return
	}
	sec.expiry = s.at(by.vault, sec.ExpiresAt.Add(-next.before), expiryScheduler, func(by cause) {
		s.emit(by, sec.event(scaivault.EventTypeSecretExpiring, scaivault.SecretExpiringData{
			ExpiresAt:     sec.ExpiresAt,
			DaysRemaining: int(next.before / day),
			Threshold:     next.text,
		}))
		s.planExpiry(by, sec)
	})
}

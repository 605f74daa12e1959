package fakevault

import (
	"cmp"
	"net/http"
	"regexp"
	"slices"
	"strings"
	"time"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/mock/internal/fake"
	"github.com/scai-go/scai/scaivault"
)

const (
	maxPath  = 512
	maxBatch = 100
)

var (
	pathShape   = regexp.MustCompile(`^[a-z0-9_-]+(/[a-z0-9_-]+){0,9}$`)
	secretTypes = []scaivault.SecretType{
		scaivault.SecretTypeKV, scaivault.SecretTypeJSON, scaivault.SecretTypeCertificate,
		scaivault.SecretTypeSSHKey, scaivault.SecretTypeAPIKey,
	}
)

// admit checks a path and then the policies, so that a caller who is denied
// cannot tell whether the secret exists.
func (s *Server) admit(c *call, permission scaivault.Permission, path string) *scai.Error {
	slashAtEnd := c.Spans && strings.HasSuffix(c.Request.URL.Path, "/") // The router drops it.
	if slashAtEnd || len(path) > maxPath || !pathShape.MatchString(path) {
		const message = "A path is up to 10 segments of a-z, 0-9, _ and - between slashes, and %d characters at most"
		return badRequest("invalid_path", message, maxPath)
	}
	return s.may(c.Caller, c.Now, permission, path)
}

const noSecret = "There is no secret at this path"

func secretNotFound(path, why string) *scai.Error {
	return detailed(fake.Errorf(http.StatusNotFound, scaivault.CodeSecretNotFound, "%s", why), "path", path)
}

// existing returns the secret at a path on which the caller has a permission. It may have expired.
func (s *Server) existing(c *call, permission scaivault.Permission, path string) (*secret, *scai.Error) {
	if apiErr := s.admit(c, permission, path); apiErr != nil {
		return nil, apiErr
	}
	sec := s.vaultOf(c).find(c.Now, path)
	if sec == nil || sec.deleted() {
		return nil, secretNotFound(path, noSecret)
	}
	return sec, nil
}

func (s *Server) readable(c *call, path string) (*secret, *scai.Error) {
	sec, apiErr := s.existing(c, scaivault.PermissionRead, path)
	if apiErr != nil {
		return nil, apiErr
	}
	if fake.Expired(sec.ExpiresAt, c.Now) {
		return nil, secretNotFound(path, "The secret at this path has expired")
	}
	return sec, nil
}

// read returns a version of a secret, or the current one for 0.
func (s *Server) read(c *call, path string, number int) (*scaivault.Secret, *scai.Error) {
	sec, apiErr := s.readable(c, path)
	if apiErr != nil {
		return nil, apiErr
	}
	number = cmp.Or(number, sec.Version)
	found := sec.version(number)
	if found == nil || fake.Expired(found.readableUntil, c.Now) {
		const message = "Version %d never existed, or has aged out"
		apiErr := fake.Errorf(http.StatusNotFound, scaivault.CodeVersionNotFound, message, number)
		return nil, detailed(apiErr, "path", path)
	}
	out := sec.Secret
	out.Version = number
	out.Data = found.data
	out.SecretType = found.kind
	out.UpdatedAt = found.written
	sec.LastAccessedAt = c.Now
	s.emit(s.causedBy(c), sec.event(scaivault.EventTypeSecretAccessed, fake.Object{"version": number}))
	return &out, nil
}

func (s *Server) getSecret(c *call, path string, q scaivault.GetSecretParams) (*scaivault.Secret, error) {
	found, apiErr := s.read(c, path, q.Version)
	if apiErr != nil {
		return nil, apiErr
	}
	return found, nil
}

func (s *Server) getSecrets(c *call) (any, error) {
	var in scaivault.GetSecretsRequest
	if err := c.BindJSON(&in); err != nil {
		return nil, err
	}
	if len(in.Paths) == 0 || len(in.Paths) > maxBatch {
		return nil, fake.Invalid("paths", "must have between 1 and %d entries", maxBatch)
	}
	batch := scaivault.SecretBatch{Secrets: scaivault.BatchSecrets{}, Errors: map[string]scaivault.BatchFailure{}}
	for _, path := range in.Paths {
		found, apiErr := s.read(c, path, in.Options.Version)
		s.record(c, path, apiErr)
		if apiErr != nil {
			batch.Errors[path] = scaivault.BatchFailure{Code: apiErr.Code, Message: apiErr.Message}
			if in.Options.FailFast {
				break
			}
			continue
		}
		entry := scaivault.BatchSecret{Data: found.Data, Version: found.Version, SecretType: found.SecretType}
		if in.Options.IncludeMetadata {
			entry.Metadata = found.Metadata
		}
		batch.Secrets[path] = entry
	}
	s.charge(c, secretReads, len(batch.Secrets))
	return batch, nil
}

func (s *Server) putSecret(c *call, path string, in scaivault.PutSecretRequest) (*scaivault.SecretSummary, error) {
	if apiErr := s.admit(c, scaivault.PermissionWrite, path); apiErr != nil {
		return nil, apiErr
	}
	lifetime, err := parseDuration("expires_in", in.Options.ExpiresIn)
	if err != nil {
		return nil, err
	}
	if in.SecretType != "" && !slices.Contains(secretTypes, in.SecretType) {
		return nil, badRequest("invalid_secret_type", "secret_type must be one of %q", secretTypes)
	}
	if in.Options.MaxVersions < 0 {
		return nil, fake.Invalid("options.max_versions", "must not be negative")
	}
	by := s.causedBy(c)
	if id := in.Options.RotationPolicyID; c.Strict && id != "" && by.vault.rotationPolicies.Get(id) == nil {
		return nil, notFound("rotation_policy")
	}
	if old := by.vault.find(c.Now, path); old != nil && old.deleted() {
		const message = "A deleted secret reserves this path; delete it permanently first"
		apiErr := fake.Errorf(http.StatusConflict, scaivault.CodeSecretExists, message)
		return nil, detailed(apiErr, "recoverable_until", old.reservedUntil.Format(time.RFC3339))
	}

	sec := by.vault.write(c.Now, path, in, lifetime)
	isRotation := sec.rotation != nil && sec.rotation.awaitsWrite()
	s.written(by, sec, isRotation)
	if isRotation {
		s.rotated(by, sec, false)
	}
	if id := in.Options.RotationPolicyID; id != "" {
		s.attach(by, sec, id)
	}
	return new(sec.summary()), nil
}

func (s *Server) deleteSecret(c *call, path string, q scaivault.DeleteSecretParams) error {
	if apiErr := s.admit(c, scaivault.PermissionDelete, path); apiErr != nil {
		return apiErr
	}
	v := s.vaultOf(c)
	sec := v.find(c.Now, path)
	if sec == nil || (sec.deleted() && !q.Permanent) {
		return secretNotFound(path, noSecret)
	}
	sec.expiry.stop()
	sec.detach()
	data := scaivault.SecretDeletedData{
		VersionCount: len(sec.versions),
		DeletedBy:    c.Caller.IdentityID,
		Permanent:    q.Permanent,
	}
	if q.Permanent {
		v.secrets.Delete(path)
	} else {
		sec.reservedUntil.Time = c.Now.Add(retention)
		data.RecoverableUntil = sec.reservedUntil
	}
	s.emit(s.causedBy(c), sec.event(scaivault.EventTypeSecretDeleted, data))
	return nil
}

func (s *Server) listSecrets(c *call, q scaivault.ListSecretsParams) (*fake.Page[scaivault.SecretSummary], error) {
	return page(&s.vaultOf(c).secrets, q.Cursor, q.Limit, func(sec *secret) (scaivault.SecretSummary, bool) {
		listed := !sec.deleted() &&
			strings.HasPrefix(sec.Path, q.Prefix) &&
			s.may(c.Caller, c.Now, scaivault.PermissionList, sec.Path) == nil
		return sec.summary(), listed
	})
}

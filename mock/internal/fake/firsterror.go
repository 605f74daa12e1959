package fake

// FirstError returns the first of errs that is not nil, or nil. All of them have been
// computed by then, so it suits checks that change nothing and do not depend on each other.
func FirstError(errs ...error) error {
	for _, err := range errs {
		if err != nil {
			return err
		}
	}
	return nil
}

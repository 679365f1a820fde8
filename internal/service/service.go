// Package service wires a configuration into a running line: the database, the
// embedded broker, the daemon and the panel.
package service

import (
	"context"
	"crypto/tls"
	"errors"
	"fmt"
	"log/slog"
	"net"
	"net/http"
	"net/url"
	"slices"
	"time"

	"linectl/internal/archive"
	"linectl/internal/broker"
	"linectl/internal/config"
	"linectl/internal/daemon"
	"linectl/internal/panel"
	"linectl/store"
)

// Service is a line that runs.
type Service struct {
	*daemon.Daemon
	PanelURL string
	// Failed gets the cause if the line stops by itself. Stop must still be called.
	Failed chan error
	undo   []func() error
}

// Check reads the files that a configuration names.
func Check(c *config.Config) error {
	_, _, err := c.MQTT.Secrets()
	if _, fault := config.KeyPair(c.Panel.CertFile, c.Panel.KeyFile); fault != nil {
		err = errors.Join(err, fmt.Errorf("panel.cert_file: %w", fault))
	}
	return err
}

// Start starts a line. It does not wait for the PLC or the broker. onEvent may be nil.
func Start(c config.Config, log *slog.Logger, onEvent func(store.Event)) (*Service, error) {
	s := &Service{Failed: make(chan error, 2)}
	if err := s.start(&c, log, onEvent); err != nil {
		return nil, errors.Join(err, s.Stop())
	}
	return s, nil
}

func (s *Service) start(c *config.Config, log *slog.Logger, onEvent func(store.Event)) error {
	if err := Check(c); err != nil {
		return err
	}
	// The database's lock comes first, so a second daemon touches nothing else.
	db, err := archive.Open(c.Store.Path)
	if err != nil {
		return err
	}
	s.undo = append(s.undo, db.Close)
	listener, err := net.Listen("tcp", c.Panel.Listen)
	if err != nil {
		return fmt.Errorf("panel.listen: %w", err)
	}
	s.undo = append(s.undo, func() error { _ = listener.Close(); return nil })
	if c.MQTT.Embedded {
		if err := s.startBroker(c, log); err != nil {
			return err
		}
	}
	if s.Daemon, err = daemon.New(c, db, log); err != nil {
		return err
	}
	s.OnEvent = onEvent
	ctx, cancel := context.WithCancel(context.Background())
	stopped := make(chan struct{})
	go func() {
		defer close(stopped)
		if err := s.Run(ctx); err != nil {
			s.Failed <- err
		}
	}()
	s.undo = append(s.undo, func() error { cancel(); <-stopped; return nil })
	return s.startPanel(listener, log)
}

func (s *Service) startBroker(c *config.Config, log *slog.Logger) error {
	password, secure, err := c.MQTT.Secrets()
	if err != nil {
		return err
	}
	asked, err := url.Parse(c.MQTT.URL)
	if err != nil {
		return err
	}
	settings := broker.Config{Address: asked.Host, Folder: c.Store.Path + ".broker", Username: c.MQTT.Username, Password: password}
	if c.MQTT.Secure() {
		settings.TLS = &tls.Config{MinVersion: secure.MinVersion, Certificates: secure.Certificates}
	}
	address, stop, err := broker.Start(settings, log)
	if err != nil {
		return err
	}
	c.MQTT.URL = asked.Scheme + "://" + address
	s.undo = append(s.undo, func() error { stop(); return nil })
	return nil
}

func (s *Service) startPanel(listener net.Listener, log *slog.Logger) error {
	handler, err := panel.New(s.Daemon, log)
	if err != nil {
		return err
	}
	s.PanelURL = "http://" + listener.Addr().String()
	if p := s.Config.Panel; p.CertFile != "" {
		secure, err := config.KeyPair(p.CertFile, p.KeyFile)
		if err != nil {
			return err
		}
		s.PanelURL, listener = "https://"+listener.Addr().String(), tls.NewListener(listener, secure)
	}
	ctx, cancel := context.WithCancel(context.Background())
	server := &http.Server{
		Handler: handler, BaseContext: func(net.Listener) context.Context { return ctx }, ErrorLog: slog.NewLogLogger(log.Handler(), slog.LevelDebug),
		ReadHeaderTimeout: 10 * time.Second, WriteTimeout: 2 * time.Minute, IdleTimeout: time.Minute,
	}
	go func() {
		if err := server.Serve(listener); !errors.Is(err, http.ErrServerClosed) {
			s.Failed <- fmt.Errorf("panel: %w", err)
		}
	}()
	s.undo = append(s.undo, func() error {
		cancel()
		grace, done := context.WithTimeout(context.Background(), 500*time.Millisecond)
		defer done()
		_ = server.Shutdown(grace) // Close ends whatever is left.
		return server.Close()
	})
	return nil
}

// Stop stops the line, in the reverse order of starting. The PLC keeps its recipe.
func (s *Service) Stop() error {
	var errs []error
	for _, undo := range slices.Backward(s.undo) {
		errs = append(errs, undo())
	}
	s.undo = nil
	return errors.Join(errs...)
}

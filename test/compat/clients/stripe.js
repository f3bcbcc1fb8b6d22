import Stripe from 'stripe';

/** A client with a dummy key and no telemetry, for a server on loopback. */
export function stripeAt(url, settings, Client = Stripe) {
  const { hostname: host, port, protocol } = new URL(url);
  const address = { host, port, protocol: protocol.slice(0, -1) };
  return new Client('sk_test_dummy', { ...address, telemetry: false, ...settings });
}

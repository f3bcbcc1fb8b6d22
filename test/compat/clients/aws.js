/** The settings of an AWS client with dummy credentials, for a server on loopback. */
export const awsAt = (endpoint) => ({
  endpoint,
  region: 'us-east-1',
  credentials: { accessKeyId: 'dummy', secretAccessKey: 'dummy' },
});

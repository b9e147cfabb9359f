// npm runs this before it packs the checkout, and so also when it installs from a git URL.

// "npm ci" only sets up a checkout to work in, and whatever runs next builds what it needs.
if (process.env.npm_command !== 'ci' || process.env.npm_config_local_prefix !== process.cwd()) {
  // A package holds out/, wherever other builds go.
  delete process.env.MORAINE_OUT;
  const { ensureBuilt, ensureDependencies } = await import('./freshness.js');
  ensureDependencies();
  ensureBuilt();
}

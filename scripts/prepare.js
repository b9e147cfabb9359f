// npm runs this before it packs the checkout, and so also when it installs from a git URL.
const { env } = process;

// npm hands --global on to the install that sets up its temporary clone, which links that clone and then deletes it.
if (env._PACOTE_NO_PREPARE_ && env.npm_config_global === 'true' && env.npm_config_install_links !== 'true') {
  console.error('moraine: npm can install a git URL globally only with --install-links. Add that flag.');
  process.exit(1);
}

// "npm ci" only sets up a checkout to work in, and whatever runs next builds what it needs.
if (env.npm_command !== 'ci' || env.npm_config_local_prefix !== process.cwd()) {
  // A package holds out/, wherever other builds go.
  delete env.MORAINE_OUT;
  const { ensureBuilt, ensureDependencies } = await import('./freshness.js');
  ensureDependencies();
  ensureBuilt();
}

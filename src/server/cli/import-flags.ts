import { Option } from 'commander';
import type { Feature } from '../../feature.js';
import { builtInFeatures } from '../../features/index.js';
import type { FileFormat, ImportFlags } from '../../transfer/import/file-format.js';
import { formatsOf, sheetsOf } from '../../transfer/transferable.js';

// A release may bring a flag that a host's format already had. That stays the host's, and its alone.

/** Formats could share this one from the start. */
const SHARED = 'prune';

type Declared = NonNullable<FileFormat['options']>[number];

const nameOf = ({ flags }: Declared): string => new Option(flags).attributeName();

function optionsOf(features: readonly Feature[]): Declared[] {
  return [...formatsOf(features), ...sheetsOf(features)].flatMap(({ options = [] }) => options);
}

function hostsAmong(features: readonly Feature[]): Feature[] {
  return features.filter((feature) => !builtInFeatures.includes(feature));
}

function claimedBy(hosts: Feature[]): string[] {
  const names = formatsOf(hosts).flatMap(({ options = [] }) => options.map(nameOf));
  return optionsOf(builtInFeatures)
    .map(nameOf)
    .filter((name) => name !== SHARED && names.includes(name));
}

/** The flags that the features add to `import`. */
export function importOptions(features: readonly Feature[]): Declared[] {
  const hosts = hostsAmong(features);
  const claimed = claimedBy(hosts);
  const ours = optionsOf(builtInFeatures).filter((option) => !claimed.includes(nameOf(option)));
  return [...ours, ...optionsOf(hosts)].filter(
    ({ flags }, at, all) => all.findIndex((other) => other.flags === flags) === at,
  );
}

/** The features and flags of an import in which only the hosts' formats see what they have claimed. */
export function keepApart<Flags extends ImportFlags>(
  features: readonly Feature[],
  flags: Flags,
): [readonly Feature[], Flags] {
  const hosts = hostsAmong(features);
  const claimed = claimedBy(hosts);
  if (claimed.length === 0) return [features, flags];
  const withAllFlags = (format: FileFormat): FileFormat => ({
    ...format,
    recognise: (file) => format.recognise({ ...file, flags }),
    stage: (files, staging) => format.stage(files, { ...staging, flags }),
  });
  return [
    features.map((feature) =>
      hosts.includes(feature)
        ? { ...feature, formats: feature.formats?.map(withAllFlags) }
        : feature,
    ),
    { ...flags, ...Object.fromEntries(claimed.map((name) => [name, undefined])) },
  ];
}

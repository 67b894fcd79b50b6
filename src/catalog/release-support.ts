import { allReleases, atLeast, Release } from './releases';
import { RELEASE_ROWS } from './releases.generated';
import { fromSpans } from './spans';

/**
 * The release to move to, when the records show that `release` lacks a type; otherwise nothing.
 *
 * EMR lists types per region, and a release never drops a type that an earlier one of its major version had.
 * So when a type vanishes within a major version, its absence says where the list was taken, and proves nothing.
 */
export function releaseNeeded(unlistedIn: string, release: Release): Release | undefined {
  const recorded = allReleases().filter((_, index) => RELEASE_ROWS[index][2]);
  const unlisted = fromSpans(unlistedIn, recorded.map(({ label }) => label));
  const listed = recorded.filter(({ label }) => !unlisted.has(label));
  const vanishes = recorded.some((later) => unlisted.has(later.label) &&
    listed.some(({ version }) => version[0] === later.version[0] && atLeast(later, ...version)));
  return unlisted.has(release.label) && !vanishes ? listed.find((other) => atLeast(other, ...release.version)) : undefined;
}

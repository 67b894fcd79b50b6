// The probes are plain JavaScript so that no TypeScript loader counts towards their time or memory.

/** Times `action`, and prints that with the peak memory of the process. */
exports.report = (action, repeats = 1) => {
  const start = performance.now();
  for (let done = 0; done < repeats; done++) action();
  console.log(JSON.stringify({ ms: (performance.now() - start) / repeats, peakMiB: process.resourceUsage().maxRSS / 1024 }));
};

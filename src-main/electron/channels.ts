/** The IPC channels between the preload script and the main process. */
export const channels = {
  pickPath: 'moraine:pick-path',
  dropped: 'moraine:dropped',
  report: 'moraine:report',
  openWindow: 'moraine:open-window',
  closeWindow: 'moraine:close-window',
  command: 'moraine:command',
} as const;

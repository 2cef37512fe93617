package realtime

// soundSlack is greater in a browser, where the machine shares one thread with the page and its sound.
const soundSlack = 3

const HIDDEN_SLOWDOWN = 4;
export function poll(check, millis) {
    let timer = 0;
    let running = false;
    let wanted = false;
    const run = () => {
        wanted = running;
        if (!running) {
            running = true;
            clearTimeout(timer);
            void check().finally(() => {
                running = false;
                timer = setTimeout(run, wanted ? 0 : millis * (document.hidden ? HIDDEN_SLOWDOWN : 1));
            });
        }
    };
    run();
    return run;
}

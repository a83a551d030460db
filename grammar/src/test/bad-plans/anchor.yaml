plan: &title A trial

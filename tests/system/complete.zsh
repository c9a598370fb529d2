# Presses Tab in an interactive zsh that has the completions of the folder $1.
touch holidays.ics
zmodload zsh/zpty
zpty shell zsh -f -i
zpty -w shell "fpath=($1 \$fpath); autoload compinit; compinit -u -D; batchsim() { echo \"<\$*>\" }"
zpty -w shell $'batchsim ru\t--max\t2 --closed holi\t--tariff=holi\t'
zpty -r shell printed '*<run*>*'
[[ $printed == *'<run --max-wait=2 --closed holidays.ics --tariff=holidays.ics>'* ]]

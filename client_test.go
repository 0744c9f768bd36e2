package kbctl_test

import (
	"context"
	"encoding/json"
	"fmt"
	"log"
	"os"
	"strings"
	"testing"

	"github.com/kbctl/kbctl"
	"github.com/kbctl/kbctl/db/server"
	"github.com/kbctl/kbctl/internal/pgtest"
	"github.com/kbctl/kbctl/kb"
)

func TestMain(m *testing.M) { pgtest.Main(m) }

// inScratchFolder moves to a new folder with some files, and gives the private server a home there.
func inScratchFolder(files map[string]string) (leave func()) {
	check := func(err error) {
		if err != nil {
			log.Panic(err)
		}
	}
	start, err := os.Getwd()
	check(err)
	folder, err := os.MkdirTemp("", "zoo")
	check(err)
	check(os.Chmod(folder, 0o755)) // for root, the server has an account of its own
	check(os.Chdir(folder))
	check(os.Setenv("KBCTL_HOME", folder+"/home"))
	for name, text := range files {
		check(os.WriteFile(name, []byte(text), 0o600))
	}
	return func() {
		check(server.Stop(context.Background(), folder+"/home"))
		check(os.Chdir(start))
		check(os.RemoveAll(folder))
	}
}

func ExampleOpen() {
	defer inScratchFolder(map[string]string{
		"zoo.kb":  "Penguin SubClassOf Bird\nBird SubClassOf Animal\nPet SubClassOf Animal",
		"pets.kb": "Bird SubClassOf Pet",
	})()
	ctx := context.Background()
	client, err := kbctl.Open(ctx, "")
	if err != nil {
		log.Panic(err)
	}
	defer client.Close()

	outcome, err := client.Commit(ctx, kbctl.CommitOptions{KB: "zoo", Files: []string{"zoo.kb"}, Message: "Open the zoo"})
	if err != nil {
		log.Panic(err)
	}
	fmt.Println(outcome.Answer, outcome.Revision)

	reply, err := client.Run(ctx, kbctl.RunOptions{KB: "zoo", Plugin: "owl", Task: "entails", Args: []string{"Penguin SubClassOf Animal"}})
	if err != nil {
		log.Panic(err)
	}
	fmt.Println(reply.Answer)

	// A refusal is an outcome, with its proof.
	if outcome, err = client.Commit(ctx, kbctl.CommitOptions{KB: "zoo", Add: []string{"pets.kb"}}); err != nil {
		log.Panic(err)
	}
	fmt.Println(outcome.Answer, outcome.Kinds, outcome.Witnesses[0].Axiom)
	// Output:
	// committed 1
	// yes
	// refused [own] Bird SubClassOf Pet
}

func ExampleConfig_RunOnFiles() {
	reply, err := kbctl.Config{}.RunOnFiles(context.Background(), []string{"examples/zoo.kb"},
		kbctl.RunOptions{Plugin: "owl", Task: "entails", Args: []string{"Lion SubClassOf Carnivore"}})
	if err != nil {
		log.Panic(err)
	}
	fmt.Println(reply.Answer)
	// Output: yes
}

func TestAnswersAreThoseOfTheCommand(t *testing.T) {
	t.Chdir(t.TempDir())
	if err := os.WriteFile("zoo.kb", []byte("Cat SubClassOf Pet\nPet SubClassOf Animal\ntom Type Cat"), 0o600); err != nil {
		t.Fatal(err)
	}
	client, err := kbctl.Open(t.Context(), pgtest.URL(t))
	if err != nil {
		t.Fatal(err)
	}
	defer client.Close()
	for _, wrong := range []kbctl.CommitOptions{{}, {Files: []string{"zoo.kb"}, Only: []string{"own"}}, {Files: []string{"none.kb"}}} {
		if outcome, err := client.Commit(t.Context(), wrong); err == nil {
			t.Errorf("%+v gives %v", wrong, outcome)
		}
	}
	outcome, err := client.Commit(t.Context(), kbctl.CommitOptions{Files: []string{"zoo.kb"}})
	if err != nil || outcome.String() != "committed revision 1 to main: 3 added, 0 removed\n" || outcome.ExitStatus() != 0 {
		t.Fatalf("got %v, %v", outcome, err)
	}
	reply, err := client.Run(t.Context(), kbctl.RunOptions{Plugin: "owl", Task: "realize", Fields: true, Keep: true})
	if err != nil {
		t.Fatal(err)
	}
	if data, err := json.Marshal(reply); err != nil || !strings.Contains(string(data), `"answer":"done"`) || len(reply.Base.Statements(kb.TBox)) < 2 {
		t.Errorf("got %s, %v", data, err)
	}
	if _, err := client.Run(t.Context(), kbctl.RunOptions{Plugin: "owl", Task: "guess"}); err == nil {
		t.Error("an unknown task is no error")
	}
}

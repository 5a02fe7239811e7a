//go:build cluster

package main

import (
	"crypto/rand"
	"net"
	"os"
	"os/exec"
	"os/user"
	"path/filepath"
	"strconv"
	"strings"
	"syscall"
	"testing"
)

// The arrays are kept small, so that a few tasks already need several.
const slurmConfig = `ClusterName=lorarelay
MaxArraySize=3
PartitionName=short Nodes=localhost Default=YES State=UP
PartitionName=long Nodes=localhost State=UP
NodeName=localhost NodeAddr=127.0.0.1 CPUs=4
SlurmdParameters=config_overrides
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerParameters=batch_sched_delay=0,sched_interval=1
ReturnToService=2
ProctrackType=proctrack/linuxproc

SlurmctldHost=localhost(127.0.0.1)
SlurmctldPort=$CONTROLLER_PORT
SlurmdPort=$NODE_PORT
CommunicationParameters=NoInAddrAny,NoCtldInAddrAny
AuthInfo=socket=$DIR/munge.socket
SlurmUser=$USER
SlurmdUser=$USER

StateSaveLocation=$DIR
SlurmdSpoolDir=$DIR
SlurmctldPidFile=$DIR/controller.pid
SlurmdPidFile=$DIR/node.pid
`

// startSlurm starts a private one-node Slurm on loopback, with no accounting,
// and points this process's Slurm commands at it.
func startSlurm(t *testing.T) {
	d := newDesk(t, nil)
	me, err := user.Current()
	d.must(err)
	values := map[string]string{"DIR": d.folder, "USER": me.Username, "CONTROLLER_PORT": freePort(d), "NODE_PORT": freePort(d)}
	at := func(name string) string { return filepath.Join(d.folder, name) }
	d.write("slurm.conf", os.Expand(slurmConfig, func(name string) string { return values[name] }))
	d.must(os.WriteFile(at("key"), []byte(rand.Text()+rand.Text()), 0o400))
	t.Setenv("SLURM_CONF", at("slurm.conf"))
	t.Setenv("PATH", os.Getenv("PATH")+":/usr/sbin")

	startDaemon(d, "munged", "--foreground", "--force", "--key-file="+at("key"), "--socket="+at("munge.socket"),
		"--pid-file="+at("munge.pid"), "--seed-file="+at("seed"))
	d.waitFor("munged", func() bool { _, err := os.Stat(at("munge.socket")); return err == nil })
	startDaemon(d, "slurmctld", "-D")
	startDaemon(d, "slurmd", "-D", "-N", "localhost")
	d.waitFor("the node", func() bool {
		state, _ := exec.Command("sinfo", "--noheader", "--partition=short", "--format=%T").Output()
		return strings.TrimSpace(string(state)) == "idle"
	})
}

func startDaemon(d desk, name string, args ...string) {
	log, err := os.Create(filepath.Join(d.folder, name+".log"))
	d.must(err)
	daemon := exec.Command(name, args...)
	daemon.Stdout, daemon.Stderr = log, log
	if err := daemon.Start(); err != nil {
		d.Fatalf("%v; on Debian, install slurmctld, slurmd, slurm-client and munge", err)
	}
	d.Cleanup(func() {
		_ = daemon.Process.Signal(syscall.SIGTERM) // it may have died, which its log then shows
		_ = daemon.Wait()
		if log.Close(); d.Failed() {
			text := d.read(name + ".log")
			d.Logf("%s ends:\n%s", name, text[max(0, len(text)-2000):])
		}
	})
}

func freePort(d desk) string {
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	d.must(err)
	defer listener.Close()
	return strconv.Itoa(listener.Addr().(*net.TCPAddr).Port)
}
